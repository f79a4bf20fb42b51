-- Links in the server's Markdown. Their addresses are taken out, since concealed text still takes room when lines wrap.

local server = require('eland.server')

local M = {}

---@class eland.Link
---@field last integer The column at which its text ends.
---@field target string

---The links of each line, by the text of the line, which survives the reflowing of a hover.
---@alias eland.Links table<string, eland.Link[]>

---@param markdown string
---@return string text
---@return eland.Links links
function M.extract(markdown)
  local lines, links = vim.split(markdown, '\n'), {}
  for number, line in ipairs(lines) do
    local found, removed = {}, 0
    lines[number] = line:gsub('([^\\]%])()(%b())', function(before, at, address)
      local target = address:match('^%(<?(command:eland%.showReport%?.-)>?%)$') or address:match('^%(<?(file:.-)>?%)$')
      if not target then
        return nil
      end
      table.insert(found, { last = at - 1 - removed, target = target })
      removed = removed + #address
      return before
    end)
    if #found > 0 then
      links[lines[number]] = found
    end
  end
  return table.concat(lines, '\n'), links
end

---@param target string
local function follow(target)
  if vim.api.nvim_win_get_config(0).relative ~= '' then
    vim.api.nvim_win_close(0, true)
  end
  local arguments = target:match('^command:[^?]*%?(.*)')
  if arguments then
    local call = vim.json.decode(vim.uri_decode(arguments))
    require('eland.report').show(call[1], call[2])
  else
    local line = vim.fn.str2nr(target:match('#L(%d+)') or '1') --[[@as integer]]
    local start = { line = line - 1, character = 0 }
    server.open({ uri = (target:gsub('#.*', '')), range = { start = start, ['end'] = start } })
  end
end

---Makes <CR> follow the link at or after the cursor, or else the last of the line.
---@param buffer integer
---@param links eland.Links
function M.map(buffer, links)
  vim.keymap.set('n', '<CR>', function()
    local candidates = links[vim.api.nvim_get_current_line()] or {}
    for number, link in ipairs(candidates) do
      if link.last >= vim.fn.col('.') or number == #candidates then
        server.run(follow, link.target)
        return
      end
    end
  end, { buffer = buffer, desc = 'Follow the link' })
end

return M
