-- Asks the server from a coroutine, so that a command reads from top to bottom and never blocks typing.

local M = {}

M.THING = 'http://www.w3.org/2002/07/owl#Thing'
M.NOTHING = 'http://www.w3.org/2002/07/owl#Nothing'

---@class eland.Entity
---@field iri string
---@field name string As the file spells it.
---@field label? string
---@field location? lsp.Location

---@class eland.Class: eland.Entity
---@field equivalents string[]
---@field satisfiable boolean
---@field hasChildren boolean
---@field inferred boolean Whether nobody stated the link by which it was reached.

---@class eland.Hierarchy
---@field class eland.Class
---@field neighbours eland.Class[]

---The class with `iri`, or else the one at `position`, or else `owl:Thing`.
---@class eland.ClassParams
---@field textDocument lsp.TextDocumentIdentifier
---@field iri? string
---@field position? lsp.Position

---The label or else the name, on one line.
---@param entity eland.Entity
---@return string
function M.title(entity)
  return ((entity.label or entity.name):gsub('%c', ' '))
end

---Runs a function that may call `await`, and tells the user if it fails.
---@param work function
---@param ... any
function M.run(work, ...)
  coroutine.wrap(function(...)
    local ok, problem = pcall(work, ...)
    if not ok then
      vim.notify('Eland: ' .. tostring(problem), vim.log.levels.ERROR)
    end
  end)(...)
end

---Waits for a callback, and returns its arguments.
---@param start fun(callback: fun(...: any))
---@return any ...
function M.await(start)
  local thread = assert(coroutine.running())
  start(vim.schedule_wrap(function(...)
    assert(coroutine.resume(thread, ...))
  end))
  return coroutine.yield() ---@diagnostic disable-line: await-in-sync
end

---@return vim.lsp.Client
function M.client()
  local client = vim.lsp.get_clients({ name = 'eland' })[1]
  if not client then
    error('the server is not running. Open an ontology, or see :checkhealth eland.', 0)
  end
  return client
end

---The buffers that the server has.
---@return table<integer, true>
function M.buffers()
  local client = vim.lsp.get_clients({ name = 'eland' })[1]
  return client and client.attached_buffers or {}
end

---@return 'utf-8'|'utf-16'|'utf-32'
function M.encoding()
  return M.client().offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']]
end

---@param method string
---@param params table
---@return any
function M.request(method, params)
  local problem, result = M.await(function(callback)
    if not M.client():request(method, params, callback) then
      callback({ message = 'the server has stopped.' })
    end
  end)
  if problem then
    error(problem.message, 0)
  end
  return result
end

---@param command string
---@param argument table
---@return any
function M.execute(command, argument)
  local result = M.request('workspace/executeCommand', { command = command, arguments = { argument } })
  if not result then
    error('the server has no answer for this file.', 0)
  end
  return result
end

---@param params eland.ClassParams
---@param direction 'parents'|'children'
---@return eland.Hierarchy?
function M.hierarchy(params, direction)
  return M.request('eland/hierarchy', vim.tbl_extend('force', params, { direction = direction }))
end

---Shows a place in a window that has a file, rather than in a tree or a report.
---@param location lsp.Location
function M.open(location)
  local windows = { vim.api.nvim_get_current_win(), vim.fn.win_getid(vim.fn.winnr('#')) }
  local found = vim.tbl_filter(function(window)
    return window ~= 0 and vim.bo[vim.api.nvim_win_get_buf(window)].buftype == ''
  end, vim.list_extend(windows, vim.api.nvim_tabpage_list_wins(0)))[1]
  if found then
    vim.api.nvim_set_current_win(found)
  else
    vim.cmd('botright vnew')
  end
  vim.lsp.util.show_document(location, M.encoding(), { focus = true })
end

return M
