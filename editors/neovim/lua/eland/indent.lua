-- Indentation. It has a meaning: a line in column 0 starts a statement, and a deeper annotation annotates the one above.

local M = {}

local OPERATOR = [[%([⊑≡⊓⊔∘∈]|\<\=|\=\=|<%(SubClassOf|EquivalentTo|and|or|some|only)>)]]
local continues = vim.regex([[\v\C^\s*%([@)}]|]] .. OPERATOR .. [[%(\s|$))]])
local is_declaration = vim.regex([[\v\C^%(class|individual|data|annotation)\s+\S]])
local is_unfinished = vim.regex([[\v\C%([,({]|]] .. OPERATOR .. [[)\s*$]])

---The line without its literals, hints, IRIs and comment.
---@param number integer
---@return string
local function code_of(number)
  local line = vim.fn.getline(number) --[[@as string]]
  return (line:gsub('\\.', '_'):gsub('"[^"]*"', '_'):gsub('|[^|]*|', '_'):gsub('<[^%s>]*>', '_'):gsub('#.*', ''))
end

---For 'indentexpr'.
---@param number integer
---@return integer
function M.of(number)
  local above = number - 1
  while above > 0 and not code_of(above):find('%S') do
    above = above - 1
  end
  local is_blank = vim.fn.nextnonblank(number) ~= number
  if not is_blank and vim.fn.indent(number) > 0 then
    return vim.fn.indent(number)
  elseif is_blank and above == number - 1 and is_declaration:match_str(code_of(above)) then
    return vim.fn.shiftwidth()
  elseif above > 0 and (continues:match_str(code_of(number)) or is_unfinished:match_str(code_of(above))) then
    return math.max(vim.fn.indent(above), vim.fn.shiftwidth())
  end
  return 0
end

return M
