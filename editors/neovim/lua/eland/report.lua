-- A window for explanations, and for what the edits since the last save did.

local links = require('eland.links')
local server = require('eland.server')

local M = {}

local NAME = 'eland://report'
local REPORTS = { 'eland.explain', 'eland.impact' }

---Runs a command of the server, and shows its report.
---@param command string
---@param argument table
function M.show(command, argument)
  assert(vim.list_contains(REPORTS, command), 'the command gives no report')
  local text, found = links.extract(server.execute(command, argument).markdown)
  local lines = vim.split(text, '\n', { trimempty = true })

  local buffer = vim.fn.bufadd(NAME)
  vim.bo[buffer].buftype = 'nofile'
  vim.bo[buffer].bufhidden = 'wipe'
  vim.bo[buffer].swapfile = false
  vim.bo[buffer].modifiable = true
  vim.fn.bufload(buffer)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, lines)
  vim.bo[buffer].modifiable = false

  local window = vim.fn.bufwinid(buffer)
  if window == -1 then
    local height = math.min(#lines + 1, math.floor(vim.o.lines / 2))
    window = vim.api.nvim_open_win(buffer, true, { split = 'below', win = -1, height = height })
    vim.bo[buffer].filetype = 'markdown'
    vim.treesitter.start(buffer)
    vim.cmd('setlocal conceallevel=2 concealcursor=n wrap linebreak breakindent nonumber norelativenumber nospell')
  end
  vim.api.nvim_set_current_win(window)
  vim.api.nvim_win_set_cursor(window, { 1, 0 })
  links.map(buffer, found)
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, nowait = true })
end

---@param uri string
---@param sub string An IRI.
---@param sup string An IRI.
function M.explain_subsumption(uri, sub, sup)
  M.show('eland.explain', { uri = uri, axiom = ('<%s> ⊑ <%s>'):format(sub, sup) })
end

return M
