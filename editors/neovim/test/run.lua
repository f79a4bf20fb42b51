-- Runs the tests: `ELAND=target/debug/eland nvim --clean -l editors/neovim/test/run.lua [PATTERN]`

package.path = vim.fs.dirname(arg[0]) .. '/?.lua;' .. package.path
local Editor = require('editor')

---@class eland.test.Case
---@field name string
---@field files? table<string, string> By default the example.
---@field config? string Beyond the one line.
---@field run fun(editor: eland.test.Editor)

local passed, failed = 0, 0
for _, case in
  ipairs(vim.list_extend(vim.list_extend(require('filetype_cases'), require('server_cases')), require('team_cases')))
do
  if case.name:find(arg[1] or '') then
    local editor = Editor.start(case.files or { ['heart.el'] = Editor.read('examples/heart.el') }, case.config)
    local ok, problem = pcall(function()
      case.run(editor)
      editor:await('vim.v.errmsg', '^$')
    end)
    editor:stop()
    io.write(ok and 'ok   ' or 'FAIL ', case.name, '\n', ok and '' or tostring(problem) .. '\n')
    passed, failed = passed + (ok and 1 or 0), failed + (ok and 0 or 1)
  end
end
io.write(('neovim: %d passed, %d failed\n'):format(passed, failed))
os.exit((failed == 0 and passed > 0) and 0 or 1)
