-- Neovim's own completion, as one types. Without it, accepting an item would leave its label and not its id.

local M = {}

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = true })
  vim.api.nvim_set_option_value('completeopt', 'menuone,noselect,popup', { buf = buffer })
  -- Neovim asks by itself only after a trigger character, and while its menu is open.
  vim.api.nvim_create_autocmd('InsertCharPre', {
    group = vim.api.nvim_create_augroup(('eland.completion.%d'):format(buffer), {}),
    buffer = buffer,
    callback = function()
      if vim.fn.pumvisible() == 0 and vim.v.char:find('^[%w_]') then
        vim.schedule(vim.lsp.completion.get)
      end
    end,
  })
end

return M
