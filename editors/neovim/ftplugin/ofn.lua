if vim.b.did_ftplugin then
  return
end
vim.b.did_ftplugin = true

vim.bo.commentstring = '# %s'
-- The OWL API may leave the last line without a break, and adding one would show in the diff.
vim.bo.fixendofline = false
vim.opt_local.iskeyword:append({ ':' })
vim.opt_local.formatoptions:remove('t')
vim.b.undo_ftplugin = 'setlocal commentstring< fixendofline< iskeyword< formatoptions<'
