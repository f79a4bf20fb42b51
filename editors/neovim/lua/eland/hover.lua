-- Makes "why?" work in Neovim's own hover window.

local links = require('eland.links')

local M = {}

---@type table<integer, boolean>
local is_followed = {}

---@param callback fun(problem: any, hover: any, ...: any)
---@return fun(problem: any, hover: any, ...: any)
local function with_links(callback)
  return function(problem, hover, ...)
    local found = {} ---@type eland.Links
    if hover then
      hover.contents.value, found = links.extract(hover.contents.value)
    end
    local buffer = vim.api.nvim_get_current_buf()
    callback(problem, hover, ...)
    local window = vim.b[buffer].lsp_floating_preview
    if next(found) and window and vim.api.nvim_win_is_valid(window) then
      links.map(vim.api.nvim_win_get_buf(window), found)
    end
  end
end

---`vim.lsp.buf.hover` consults no handler, so this steps in where the answer arrives.
---@param client vim.lsp.Client
function M.follow_links(client)
  if is_followed[client.id] then
    return
  end
  is_followed[client.id] = true
  local request = client.rpc.request
  client.rpc.request = function(method, params, callback, ...)
    return request(method, params, method == 'textDocument/hover' and with_links(callback) or callback, ...)
  end
end

return M
