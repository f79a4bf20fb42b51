-- What an author does, with the real server.

local Editor = require('editor')

local DIAGNOSTICS = [[vim.iter(vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }))
  :map(function(it) return it.code end):join(' ')]]
local HOVER = [[vim.b.lsp_floating_preview
  and table.concat(vim.fn.getbufline(vim.fn.winbufnr(vim.b.lsp_floating_preview), 1, '$'), '\n')]]
local LENSES = "vim.iter(vim.lsp.codelens.get(0)):map(function(it) return it.command.title end):join('\\n')"
local HINTS = 'vim.lsp.inlay_hint.get({ bufnr = 0 })'
local LINE = 'vim.api.nvim_get_current_line()'
local TREE, REPORT, SOURCE = Editor.text('eland://hierarchy'), Editor.text('eland://report'), Editor.text('heart.el')

---@type eland.test.Case[]
return {
  {
    name = 'shows a mistake, and no more once it is fixed',
    run = function(editor)
      editor:open('heart.el')
      editor:type('GoPneumonia ⊑ Lung<Esc>')
      editor:await(DIAGNOSTICS, 'unsatisfiable')
      editor:type('bi∃has-site.(<Esc>')
      editor:await(DIAGNOSTICS, '^syntax$')
      editor:type('x')
      editor:await(DIAGNOSTICS, '^$')
    end,
  },
  {
    name = 'hovers the parents that an edit gives',
    run = function(editor)
      editor:open('heart.el')
      editor:type('GoLung ⊑ ∃part-of.Heart<Esc>/^Pneumonia<CR>K')
      editor:await(HOVER, 'HeartDisease[^\n]*inferred')
    end,
  },
  {
    name = 'follows "why?" from a hover to the statement to blame',
    run = function(editor)
      editor:open('heart.el')
      editor:type('/^Endocarditis<CR>K')
      editor:await(HOVER, 'HeartDisease[^\n]*%[why%?%]\n')
      editor:type('K')
      editor:await('vim.bo.filetype', 'markdown')
      editor:type('/why?<CR><CR>')
      editor:await(REPORT, 'Endocardium ⊑')
      editor:type('/Endocardium ⊑ Lining<CR>0<CR>')
      editor:await(LINE, '^Endocardium ⊑ Lining ⊓ ∃part%-of.Heart$')
    end,
  },
  {
    name = 'explains an axiom that is given',
    run = function(editor)
      editor:open('heart.el')
      editor:type(':Eland why HeartAttack SubClassOf HeartDisease<CR>')
      editor:await(REPORT, 'Myocardium ⊑')
    end,
  },
  {
    name = 'applies the lcs action, and the hierarchy follows',
    config = 'vim.ui.select = function(items, _, choose) choose(items[1]) end',
    run = function(editor)
      editor:open('heart.el')
      editor:type(':Eland hierarchy<CR>')
      editor:await(TREE, '\n  ▾ heart disease\n      endocarditis %(inferred%)\n')
      editor:type('/endocarditis<CR><CR>')
      editor:await(LINE, 'Endocarditis')
      editor:type(':/^Endocarditis/,/^Pericarditis/Eland lcs<CR>')
      editor:await(SOURCE, '≡ Inflammation ⊓ ∃has%-site.%(Lining ⊓ ∃part%-of.Heart%)')
      editor:await(TREE, '\n    ▾ [^\n]*\n        endocarditis %(inferred%)\n        pericarditis %(inferred%)\n')
    end,
  },
  {
    name = 'adds the lcs of classes given by label',
    run = function(editor)
      editor:open('heart.el')
      editor:type(':Eland lcs Pneumonia |heart attack|<CR>')
      editor:await(SOURCE, '≡ Disease ⊓ ∃has%-site.BodyPart')
      editor:await(DIAGNOSTICS, '^$')
    end,
  },
  {
    name = 'opens the hierarchy at a label, and folds it',
    run = function(editor)
      editor:open('heart.el')
      editor:type(':Eland hierarchy lining<CR>')
      editor:await(LINE, '^  ▾ lining$')
      editor:type('o')
      editor:await(TREE, 'endocardium', false)
    end,
  },
  {
    name = 'shows hints and lenses, and lists the impact of an edit',
    run = function(editor)
      editor:open('heart.el')
      editor:await(HINTS, '[hH]eart ?[dD]isease')
      editor:await(LENSES, '3 subclasses')
      editor:type('GoLung ⊑ ∃part-of.Heart<Esc>')
      editor:await(LENSES, '%+%d+ [^\n]*inferred')
      editor:type(':lua vim.lsp.codelens.run()<CR>')
      editor:await(REPORT, '[pP]neumonia[^\n]*[hH]eart ?[dD]isease')
    end,
  },
  {
    name = 'shows hints and lenses wherever one scrolls in a large file',
    files = { ['large.el'] = ('class Filler\n'):rep(20000) .. 'A ⊑ ∃r.B\nD ≡ ∃r.B' },
    run = function(editor)
      editor:open('large.el')
      editor:type('G')
      editor:await(LENSES, '1 subclass')
      editor:await('vim.api.nvim_buf_get_extmarks(0, -1, { 20000, 0 }, -1, { details = true })', 'D", "LspInlayHint')
    end,
  },
  {
    name = 'queries a concept',
    run = function(editor)
      editor:open('heart.el')
      editor:type(':Eland query has-site some Lining<CR>')
      editor:await(Editor.text('%'), '^heart.el|%d+| child: endocarditis\nheart.el|%d+| child: pericarditis$')
    end,
  },
  {
    name = 'sees a file from another folder in the ontology that imports it',
    files = { ['main/a.el'] = 'import "../parts/b.el"\nD ≡ ∃r.C', ['parts/b.el'] = 'B ⊑ ∃r.C' },
    run = function(editor)
      editor:open('main/a.el')
      editor:open('parts/b.el')
      editor:await('#vim.lsp.get_clients({ bufnr = 0 })', '^1$')
      editor:type('K')
      editor:await(HOVER, '`D`[^\n]*inferred')
    end,
  },
  {
    name = 'is healthy, also after a restart',
    run = function(editor)
      editor:open('heart.el')
      editor:type(':Eland restart<CR>')
      editor:await('vim.lsp.get_client_by_id(2) ~= nil and require("eland").status()', '15 classes')
      editor:type(':checkhealth eland<CR>')
      editor:await(Editor.text('%'), 'OK eland %d.*OK [^\n]*heart.el: 15 classes · [^\n]* · complete')
    end,
  },
}
