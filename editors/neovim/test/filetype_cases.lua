-- What works without asking the server.

local Editor = require('editor')

local dialects = vim.json.decode(Editor.read('editors/dialects.json'))
local samples = {} ---@type table<string, string>
for extension, by_dialect in pairs(dialects) do
  for dialect, texts in pairs(by_dialect) do
    for number, text in ipairs(texts) do
      samples[('%s-%d.%s'):format(dialect, number, extension)] = text
    end
  end
end

---@type eland.test.Case[]
return {
  {
    name = 'tells the dialect from the content',
    files = samples,
    config = "vim.filetype.add({ extension = { owl = 'other' } })",
    run = function(editor)
      for name in pairs(samples) do
        editor:type((':edit %s<CR>'):format(name))
        editor:await("vim.fn.bufname() .. ' ' .. vim.bo.filetype", vim.pesc(name) .. ' ' .. name:match('^%a+'))
      end
    end,
  },
  {
    name = "leaves Lisp the user's filetype, and starts no server for it",
    files = { ['a.el'] = '(require (quote b))' },
    config = "vim.filetype.add({ extension = { el = 'elisp' } })",
    run = function(editor)
      editor:type(':edit a.el<CR>')
      editor:await('vim.bo.filetype', '^elisp$')
      editor:await('#vim.lsp.get_clients({ _uninitialized = true })', '^0$')
    end,
  },
  {
    name = 'guesses a blank file from its neighbours, until it is written',
    files = { ['lisp/a.el'] = ';; Lisp' },
    run = function(editor)
      editor:type(':edit new.el<CR>')
      editor:await('vim.bo.filetype', '^eland$')
      editor:type(':edit lisp/new.el<CR>')
      editor:await('vim.bo.filetype', '^lisp$')
      editor:type('iA ⊑ B<Esc>:write<CR>')
      editor:await('vim.bo.filetype', '^eland$')
    end,
  },
  {
    name = 'highlights keywords only where they are reserved',
    files = { ['a.el'] = 'role r transitive\nA ⊑ class ⊓ transitive ⊓ x-and |a # b| # c\n  @label "x"' },
    run = function(editor)
      editor:type(':edit a.el<CR>')
      for _, place in ipairs({
        { 1, 'role', 'elandKeyword' },
        { 1, 'transitive', 'elandTrait' },
        { 2, '⊑', 'elandRelation' },
        { 2, 'class', '' },
        { 2, 'transitive', '' },
        { 2, 'and', '' },
        { 2, '# b', 'elandHint' },
        { 2, '# c', 'elandComment' },
        { 3, '@', 'elandAnnotation' },
        { 3, 'x', 'elandString' },
      }) do
        local group = ('synIDattr(synID(%d, stridx(getline(%d), "%s") + 1, 1), "name")'):format(
          place[1],
          place[1],
          place[2]
        )
        editor:await(('vim.fn.eval(%q)'):format(group), '^' .. place[3] .. '$')
      end
    end,
  },
  {
    name = 'indents what continues a statement, and comments with #',
    files = {},
    run = function(editor)
      editor:type(
        ':edit a.el<CR>iclass A<CR>@label "a"<CR>A ≡<CR>B<CR>and C<CR>⊓ D<CR>android ⊑ A<CR>B ⊑ C<Esc>gccgg=G'
      )
      editor:await(Editor.text('%'), '^class A\n  @label "a"\nA ≡\n  B\n  and C\n  ⊓ D\nandroid ⊑ A\n# B ⊑ C$')
    end,
  },
  {
    name = 'has help, whose tags are up to date',
    files = { ['doc/eland.txt'] = Editor.read('editors/neovim/doc/eland.txt') },
    run = function(editor)
      editor:type(':helptags doc<CR>:edit doc/tags<CR>')
      editor:await(Editor.text('%'), '^' .. vim.pesc(Editor.read('editors/neovim/doc/tags')) .. '$')
      editor:type(':help :Eland-lcs<CR>')
      editor:await('vim.api.nvim_get_current_line()', '^:Eland lcs')
    end,
  },
  {
    name = 'says so when the server is missing',
    config = "require('eland').setup({ server = 'nowhere/eland' })",
    run = function(editor)
      editor:type(':edit heart.el<CR>')
      editor:await("vim.fn.execute('messages')", 'the server `nowhere/eland` was not found')
      editor:type(':checkhealth eland<CR>')
      editor:await(Editor.text('%'), 'ERROR The server `nowhere/eland` was not found')
    end,
  },
}
