-- A curator's day in OBO and functional syntax. `editors/days.json` holds the terms, and $TEAMS the teams' workspaces.

local Editor = require('editor')

local ERRORS = [[vim.iter(vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }))
  :map(function(it) return it.code end):join(' ')]]
local LINE = 'vim.api.nvim_get_current_line()'
local FIRST_ITEM = "vim.fn.pumvisible() == 1 and vim.fn.complete_info().items[1].abbr or ''"

---Picks the code action that defines a least common subsumer, and the id range of the day.
local CONFIG = [[vim.ui.select = function(items, options, choose)
  choose(vim.iter(items):find(function(it) return options.format_item(it):find('^Define the least common') end))
end
require('eland').setup({ id_range = %q })]]

---Types a label, and accepts the item that pops up for it.
---@param editor eland.test.Editor
---@param label string
local function complete(editor, label)
  editor:type(label)
  editor:await(FIRST_ITEM, '^' .. vim.pesc(label) .. '$')
  editor:type('<C-n><C-y>')
  editor:await(LINE, '[_:]%d%d%d+[^:]*$')
  editor:await(FIRST_ITEM, '^$')
end

---@param editor eland.test.Editor
---@param is_obo boolean
---@param label string
local function go_to(editor, is_obo, label)
  editor:type((is_obo and 'gg/^name: %s$<CR>' or 'gg/^# Class: .* (%s)$<CR>ww'):format(label))
  editor:await(LINE, vim.pesc(label))
end

---@param editor eland.test.Editor
---@param day table
---@param parent string
local function add_parent(editor, day, parent)
  local is_obo = vim.endswith(day.file, '.obo')
  go_to(editor, is_obo, day.term)
  editor:type(is_obo and 'ois_a: ' or 'joSubClassOf(')
  if not is_obo then
    complete(editor, day.term)
    editor:type(' ')
  end
  complete(editor, parent)
  editor:type(is_obo and '<Esc>' or ')<Esc>')
  editor:await(LINE, is_obo and '^is_a: %S+ ! ' .. vim.pesc(parent) .. '$' or '^SubClassOf%(%S+%d %S+%d%)$')
end

---@param day table
---@return eland.test.Case
local function case(day)
  return {
    name = 'adds a parent and a least common subsumer to ' .. day.file,
    files = {},
    config = CONFIG:format(day.range),
    run = function(editor)
      local source = day.workspace and vim.fs.joinpath(vim.env.TEAMS, day.workspace)
        or Editor.project .. '/examples/cells'
      local function git(...)
        return vim.fn.system({ 'git', '-C', editor.folder, ... })
      end
      vim.fn.system({ 'cp', '-r', source .. '/.', editor.folder })
      git('init')
      git('add', day.file)
      editor:open(day.file)
      editor:await("vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.synID(1, 1, 1)), 'name')", '^Statement$')
      add_parent(editor, day, day.clash)
      editor:await(ERRORS, 'unsatisfiable')
      editor:type('dd')
      editor:await(ERRORS, '^$')
      add_parent(editor, day, day.parent)
      go_to(editor, vim.endswith(day.file, '.obo'), day.generalized)
      editor:await("require('eland').status()", ' complete')
      local line = editor:eval("vim.fn.line('.')")
      editor:type('gra')
      editor:await(
        ("math.abs(vim.fn.line('.') - %d) > 5 and %s"):format(line, LINE),
        vim.endswith(day.file, '.obo') and '^name: ' or 'rdfs:label '
      )
      editor:type(':write<CR>')
      editor:await('vim.bo.modified', 'false')
      local added, removed = git('diff', '--numstat'):match('^(%d+)%s+(%d+)')
      assert(removed == '0' and vim.fn.str2nr(added or '') >= 6 and vim.fn.str2nr(added or '') <= 10, git('diff'))
    end,
  }
end

local days = vim.json.decode(Editor.read('editors/days.json'), { luanil = { object = true } })
local cases = vim.tbl_map(
  case,
  vim.tbl_filter(function(day)
    return not day.workspace or vim.env.TEAMS ~= nil
  end, days)
)

table.insert(cases, {
  name = 'adds a term and an axiom by label, and makes a term obsolete',
  files = { ['cells-edit.obo'] = Editor.read('examples/cells/cells-edit.obo') },
  run = function(editor)
    editor:open('cells-edit.obo')
    editor:type('/^id: T:0000005<CR>$:Eland new cholangiocyte<CR>')
    editor:await(LINE, '^name: cholangiocyte$')
    editor:type(":Eland add cholangiocyte SubClassOf 'part o<Tab> some 'liver lob<Tab><CR>")
    editor:await(
      Editor.text('%'),
      'is_a: T:0000005 ! epithelial cell\nrelationship: part_of T:0000002 ! liver lobule\n'
    )
    editor:type('/^id: T:0000005<CR>$:Eland obsolete cell<CR>')
    editor:await(
      Editor.text('%'),
      'is_obsolete: true\nreplaced_by: T:0000001\n.*cholangiocyte\nis_a: T:0000001 ! cell\n'
    )
  end,
})

table.insert(cases, {
  name = 'indents after a declaration, and completes a role where a concept starts',
  files = { ['a.el'] = 'role R001\n  @label "part of"\nA ⊑ ∃R001.B' },
  run = function(editor)
    editor:open('a.el')
    editor:type('Goclass X<CR>@label "x"<Esc>')
    editor:await(LINE, '^  @label')
    editor:type('oX ⊑ ')
    editor:type('part of')
    editor:await(FIRST_ITEM, '^part of$')
    editor:type('<C-n><C-y>')
    editor:await(LINE, '^X ⊑ ∃R001 |part of|%.$')
  end,
})

return cases
