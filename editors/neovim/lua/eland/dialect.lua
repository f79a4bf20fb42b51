-- Tells Eland from Emacs Lisp, which has the same extension, and finds what an `.owl` file is.
-- `editors/dialects.json` holds the cases.

local M = {}

---@alias eland.Dialect 'eland'|'lisp'

M.FILETYPES = { 'eland', 'obo', 'ofn' }

local HEAD_LINES, HEAD_BYTES, SIBLINGS = 200, 4096, 20
local SYMBOLS = { '⊑', '≡', '⊓', '⊔', '∈', '<=', '==' }
local WORDS =
  { 'in', 'and', 'or', 'some', 'only', 'min', 'max', 'exactly', 'value', 'Self', 'SubClassOf', 'EquivalentTo' }

---A blank text could be either.
---@param head string
---@return eland.Dialect?
function M.of(head)
  local text = head:gsub('^\239\187\191', ''):gsub('^%s+', '')
  if text == '' then
    return nil
  elseif not vim.startswith(text, '(') then
    return (text:find('^[;\'`"[]') or text:find('^#!') or text:find('^#s%(')) and 'lisp' or 'eland'
  end

  -- A Lisp form is whole at its closing parenthesis. A statement goes on, as in `(a, b) ∈ r`.
  local code = text:gsub('\\.', '_'):gsub('"[^"]*"', '_'):gsub('|[^|\n]*|', '_'):gsub('<[^%s>]+>', '_')
  local rest = code:match('^%b()%s*(.*)') or ''
  for _, symbol in ipairs(SYMBOLS) do
    if vim.startswith(rest, symbol) then
      return 'eland'
    end
  end
  return vim.list_contains(WORDS, rest:match('^%w+')) and 'eland' or 'lisp'
end

---@param path string
---@return eland.Dialect?
local function of_file(path)
  local file = io.open(path, 'rb')
  if not file then
    return nil
  end
  local head = file:read(HEAD_BYTES)
  file:close()
  return M.of(head or '')
end

---For a blank file: Lisp if Emacs knows its name, or if the `.el` files beside it are all Lisp.
---@param path string
---@return eland.Dialect
local function guess(path)
  local name, folder = vim.fs.basename(path), vim.fs.dirname(path)
  if name == 'init.el' or name == 'early-init.el' or vim.startswith(name, '.') then
    return 'lisp'
  end
  local siblings = {} ---@type string[]
  for sibling, kind in vim.fs.dir(folder) do
    if kind == 'file' and vim.endswith(sibling, '.el') and #siblings < SIBLINGS then
      table.insert(siblings, of_file(vim.fs.joinpath(folder, sibling)) or 'blank')
    end
  end
  return (vim.list_contains(siblings, 'lisp') and not vim.list_contains(siblings, 'eland')) and 'lisp' or 'eland'
end

---Looks again once a blank buffer has been written, unless the user has set its filetype.
---@param buffer integer
local function revisit(buffer)
  vim.schedule(function()
    if not vim.api.nvim_buf_is_valid(buffer) then
      return
    end
    local guessed = vim.bo[buffer].filetype
    vim.api.nvim_create_autocmd('BufWritePost', {
      buffer = buffer,
      once = true,
      nested = true,
      callback = function()
        local filetype = vim.filetype.match({ buf = buffer })
        if filetype and filetype ~= guessed and vim.bo[buffer].filetype == guessed then
          vim.bo[buffer].filetype = filetype
        end
      end,
    })
  end)
end

---For `vim.filetype.add`.
---@param path string
---@param buffer? integer
---@return string?
function M.filetype(path, buffer)
  local dialect ---@type eland.Dialect?
  if buffer and vim.api.nvim_buf_is_loaded(buffer) then
    dialect = M.of(table.concat(vim.api.nvim_buf_get_lines(buffer, 0, HEAD_LINES, false), '\n'))
    if not dialect then
      revisit(buffer)
    end
  else
    dialect = of_file(path)
  end
  return (dialect or guess(path)) == 'eland' and 'eland' or nil
end

---For `vim.filetype.add`. The syntaxes that cannot be edited, such as RDF/XML and Turtle, are left to other tools.
---@param path string
---@param buffer? integer
---@return string?
function M.owl_filetype(path, buffer)
  local is_loaded = buffer and vim.api.nvim_buf_is_loaded(buffer)
  local lines = is_loaded and vim.api.nvim_buf_get_lines(assert(buffer), 0, HEAD_LINES, false)
    or (vim.fn.filereadable(path) == 1 and vim.fn.readfile(path, '', HEAD_LINES) or {})
  for _, line in ipairs(lines) do
    local text = line:gsub('^\239\187\191', ''):gsub('^%s+', '')
    if text:find('^Prefix%s*%(') or text:find('^Ontology%s*%(') then
      return 'ofn'
    elseif text:find('^format%-version:') or text:find('^ontology:') or text:find('^%[T[ey]') then
      return 'obo'
    elseif text:find('^[^#!]') then
      return nil
    end
  end
  return nil
end

return M
