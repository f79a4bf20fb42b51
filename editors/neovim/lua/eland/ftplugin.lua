-- The buffer's options for the two formats that the OWL API writes.

local M = {}

---@param commentstring string
function M.set(commentstring)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = true

  vim.bo.commentstring = commentstring
  -- The OWL API may leave the last line without a break, and adding one would show in the diff.
  vim.bo.fixendofline = false
  vim.opt_local.iskeyword:append({ ':' })
  vim.opt_local.formatoptions:remove('t')
  vim.b.undo_ftplugin = 'setlocal commentstring< fixendofline< iskeyword< formatoptions<'
end

return M
