-- A window with the inferred class hierarchy, which follows the edits.

local server = require('eland.server')
local status = require('eland.status')

local M = {}

local NAME, WIDTH = 'eland://hierarchy', 44
---An ontology this small starts with its upper levels open.
local SMALL = { classes = 60, depth = 4 }
local namespace = vim.api.nvim_create_namespace('eland.hierarchy')

---A class, as reached by one path from the top.
---@class eland.Row
---@field class eland.Class
---@field parent string An IRI.
---@field path string The IRIs from the top down to it.
---@field depth integer
---@field is_open boolean

---@class eland.Tree
---@field buffer integer
---@field uri string A file of the ontology.
---@field rows eland.Row[]
---@field opened table<string, boolean> By path, where the user has decided.
---@field drawings integer Counts those begun, so that a slow one cannot replace a later one.
---@field wanted? string The path that the cursor is to go to.
---@field version? integer

---@type eland.Tree?
local shown

---@param tree eland.Tree
---@return eland.Row[]
local function fetch(tree)
  local ontology = status.of(tree.uri)
  local is_small = ontology ~= nil and ontology.classes <= SMALL.classes
  local rows = {} ---@type eland.Row[]
  ---@param iri string
  ---@param above string
  ---@param depth integer
  local function visit(iri, above, depth)
    local answer = server.hierarchy({ textDocument = { uri = tree.uri }, iri = iri }, 'children')
    for _, class in ipairs(answer and answer.neighbours or {}) do
      local path = above .. ' ' .. class.iri
      local is_open = class.hasChildren and vim.F.if_nil(tree.opened[path], is_small and depth < SMALL.depth)
      table.insert(rows, { class = class, parent = iri, path = path, depth = depth, is_open = is_open })
      if is_open then
        visit(class.iri, path, depth + 1)
      end
    end
  end
  visit(server.THING, '', 0)
  return rows
end

---@param row eland.Row
---@return string title
---@return string remarks
local function line_of(row)
  local class = row.class
  local marker = class.hasChildren and (row.is_open and '▾ ' or '▸ ') or '  '
  local title = class.iri == server.NOTHING and 'Unsatisfiable' or server.title(class)
  local remarks = class.inferred and ' (inferred)' or ''
  for _, equivalent in ipairs(class.equivalents) do
    remarks = remarks .. ' ≡ ' .. equivalent:gsub('%c', ' ')
  end
  return ('  '):rep(row.depth) .. marker .. title, remarks
end

---@param tree eland.Tree
local function draw(tree)
  local drawing = tree.drawings + 1
  tree.drawings = drawing
  local rows = fetch(tree)
  local window = vim.fn.bufwinid(tree.buffer)
  if drawing ~= tree.drawings or window == -1 then
    return
  end
  local at_cursor = tree.rows[vim.fn.line('.', window)]
  local wanted = tree.wanted or (at_cursor and at_cursor.path)
  tree.rows, tree.wanted = rows, nil

  local lines, ends = {}, {}
  for number, row in ipairs(rows) do
    local title, remarks = line_of(row)
    lines[number], ends[number] = title .. remarks, #title
  end
  vim.bo[tree.buffer].modifiable = true
  vim.api.nvim_buf_clear_namespace(tree.buffer, namespace, 0, -1)
  vim.api.nvim_buf_set_lines(tree.buffer, 0, -1, false, lines)
  vim.bo[tree.buffer].modifiable = false
  for number, row in ipairs(rows) do
    local from = row.class.satisfiable and ends[number] or 0
    if from < #lines[number] then
      local group = row.class.satisfiable and 'Comment' or 'DiagnosticError'
      vim.api.nvim_buf_set_extmark(
        tree.buffer,
        namespace,
        number - 1,
        from,
        { end_col = #lines[number], hl_group = group }
      )
    end
    if row.path == wanted then
      vim.api.nvim_win_set_cursor(window, { number, 2 * row.depth })
    end
  end
end

---@type table<string, fun(tree: eland.Tree, row: eland.Row)>
local KEYS = {
  ['<CR>'] = function(_, row)
    if row.class.location then
      server.open(row.class.location)
    end
  end,
  o = function(tree, row)
    tree.opened[row.path] = not row.is_open
    draw(tree)
  end,
  y = function(tree, row)
    require('eland.report').explain_subsumption(tree.uri, row.class.iri, row.parent)
  end,
}

---@param tree eland.Tree
local function follow_status(tree)
  local ontology, window = status.of(tree.uri), vim.fn.bufwinid(tree.buffer)
  if window == -1 then
    return
  end
  vim.wo[window][0].statusline = ontology and status.describe(ontology) or 'No ontology'
  if not ontology then
    tree.version = nil
  elseif ontology.version ~= tree.version and status.verdict(ontology) ~= 'classifying' then
    tree.version = ontology.version
    server.run(draw, tree)
  end
end

---@param uri string
---@return eland.Tree
local function create(uri)
  local buffer = vim.api.nvim_create_buf(false, true)
  local tree = { buffer = buffer, uri = uri, rows = {}, opened = {}, drawings = 0 } ---@type eland.Tree
  vim.api.nvim_buf_set_name(buffer, NAME)
  vim.api.nvim_open_win(buffer, true, { split = 'left', win = -1, width = WIDTH, style = 'minimal' })
  vim.cmd('setlocal bufhidden=wipe nomodifiable nowrap cursorline winfixwidth filetype=elandhierarchy')
  vim.keymap.set('n', 'q', '<Cmd>close<CR>', { buffer = buffer, nowait = true })
  for key, act in pairs(KEYS) do
    vim.keymap.set('n', key, function()
      local row = tree.rows[vim.fn.line('.')]
      if row then
        server.run(act, tree, row)
      end
    end, { buffer = buffer, nowait = true })
  end
  vim.api.nvim_create_autocmd('User', {
    group = vim.api.nvim_create_augroup('eland.hierarchy', {}),
    pattern = 'ElandStatus',
    callback = function()
      follow_status(tree)
    end,
  })
  return tree
end

---The IRIs on one way from the top down to a class.
---@param params eland.ClassParams
---@return string[]
local function way_to(params)
  local way = {} ---@type string[]
  local answer = server.hierarchy(params, 'parents')
  while answer and answer.class.iri ~= server.THING and not vim.list_contains(way, answer.class.iri) do
    table.insert(way, 1, answer.class.iri)
    local parent = answer.neighbours[1]
    local iri = answer.class.satisfiable and (parent and parent.iri or server.THING) or server.NOTHING
    answer = server.hierarchy({ textDocument = params.textDocument, iri = iri }, 'parents')
  end
  return way
end

---Opens the window, with the cursor on the class if there is one.
---@param params eland.ClassParams
function M.open(params)
  local way = way_to(params)
  if shown and vim.fn.bufwinid(shown.buffer) == -1 then
    pcall(vim.api.nvim_buf_delete, shown.buffer, {})
    shown = nil
  end
  local tree = shown or create(params.textDocument.uri)
  shown, tree.uri = tree, params.textDocument.uri
  local path = ''
  for _, iri in ipairs(way) do
    path = path .. ' ' .. iri
    tree.opened[path], tree.wanted = true, path
  end
  vim.api.nvim_set_current_win(vim.fn.bufwinid(tree.buffer))
  tree.version = nil
  follow_status(tree)
end

return M
