if vim.b.did_indent then
  return
end
vim.b.did_indent = true

vim.bo.indentexpr = "v:lua.require'eland.indent'.of(v:lnum)"
vim.bo.indentkeys = '!^F,o,O,0@,0=and ,0=or ,0=⊓ ,0=⊔ ,0=⊑ ,0=≡ ,0=SubClassOf ,0=EquivalentTo '
vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
