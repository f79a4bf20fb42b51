-- What the server last said of each ontology.

local M = {}

---@class eland.Status
---@field files string[] The root comes first.
---@field state 'reading'|'saturating'|'refining'|'ready'|'failed'
---@field classes integer
---@field milliseconds number
---@field complete boolean
---@field consistent boolean
---@field coherent? boolean False while an unsatisfiable class is reported.
---@field version integer Changes whenever the hierarchy or its labels may have.

---@type eland.Status[]
M.ontologies = {}

---@param ontologies eland.Status[]
function M.update(ontologies)
  M.ontologies = ontologies
  vim.api.nvim_exec_autocmds('User', { pattern = 'ElandStatus', modeline = false })
  vim.cmd.redrawstatus({ bang = true })
end

---@param uri string
---@return eland.Status?
function M.of(uri)
  for _, ontology in ipairs(M.ontologies) do
    if vim.list_contains(ontology.files, uri) then
      return ontology
    end
  end
  return nil
end

---@param status eland.Status
---@return 'failed'|'classifying'|'inconsistent'|'refining'|'complete'|'incomplete'
function M.verdict(status)
  if status.state == 'failed' then
    return 'failed'
  elseif status.state == 'reading' or status.state == 'saturating' then
    return 'classifying'
  elseif not status.consistent then
    return 'inconsistent'
  elseif status.state == 'refining' then
    return 'refining'
  end
  return status.complete and 'complete' or 'incomplete'
end

---@param status eland.Status
---@return string
function M.describe(status)
  local time = status.milliseconds
  local duration = time >= 1000 and ('%.1f s'):format(time / 1000)
    or (time < 10 and '%.1f ms' or '%.0f ms'):format(time)
  return ('%d %s · %s · %s%s'):format(
    status.classes,
    status.classes == 1 and 'class' or 'classes',
    duration,
    M.verdict(status),
    status.coherent == false and ' · unsatisfiable classes' or ''
  )
end

---@param buffer integer
---@return string
function M.summary(buffer)
  local status = M.of(vim.uri_from_bufnr(buffer))
  return status and M.describe(status) or ''
end

return M
