-- Neovim's own completion, as one types. Without it, accepting an item would leave its label and not its id.

local M = {}

---@param client vim.lsp.Client
---@param buffer integer
function M.attach(client, buffer)
  -- Neovim's `autotrigger` waits for a trigger character, and its timer can open the menu again after an item is accepted.
  vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = false })
  vim.api.nvim_set_option_value('completeopt', 'menuone,noselect,popup', { buf = buffer })
  local triggers = vim.tbl_get(client.server_capabilities or {}, 'completionProvider', 'triggerCharacters') or {}
  local group = vim.api.nvim_create_augroup(('eland.completion.%d'):format(buffer), {})
  local is_due = false
  vim.api.nvim_create_autocmd('InsertCharPre', {
    group = group,
    buffer = buffer,
    callback = function()
      is_due = vim.fn.pumvisible() == 1 or vim.v.char:find('^[%w_]') ~= nil or vim.list_contains(triggers, vim.v.char)
      vim.schedule(function()
        if is_due then
          is_due = false
          vim.lsp.completion.get()
        end
      end)
    end,
  })
  vim.api.nvim_create_autocmd('CompleteDone', {
    group = group,
    buffer = buffer,
    callback = function()
      is_due = is_due and vim.v.event.reason ~= 'accept'
    end,
  })
end

return M
