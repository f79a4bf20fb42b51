-- Drives a second, headless Neovim with keys, as a user would. Its whole configuration is the one line.

local plugin = vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(assert(arg[0]))))
local PATIENCE = math.floor(vim.fn.str2nr(vim.env.PATIENCE or '60')) -- seconds

---@class eland.test.Editor
---@field channel integer
---@field folder string
local Editor = {}
Editor.__index = Editor

Editor.project = vim.fs.dirname(vim.fs.dirname(plugin))

---@param path string From the top of the project.
---@return string
function Editor.read(path)
  return table.concat(vim.fn.readfile(vim.fs.joinpath(Editor.project, path)), '\n')
end

---@param files table<string, string>
---@param extra_config? string
---@return eland.test.Editor
function Editor.start(files, extra_config)
  local folder = vim.fn.tempname()
  local config = ('vim.opt.runtimepath:append(%q)\n%s'):format(plugin, extra_config or '')
  for name, text in pairs(vim.tbl_extend('error', files, { ['init.lua'] = config })) do
    local path = vim.fs.joinpath(folder, name)
    vim.fn.mkdir(vim.fs.dirname(path), 'p')
    vim.fn.writefile(vim.split(text, '\n'), path)
  end
  local binary = vim.fs.abspath(assert(vim.env.ELAND, 'set ELAND to the server'))
  vim.fn.mkdir(folder .. '/bin')
  vim.fn.system({ 'ln', '-s', binary, folder .. '/bin/eland' })
  local command = { vim.v.progpath, '--clean', '-u', 'init.lua', '-n', '--embed', '--headless' }
  local env = { PATH = folder .. '/bin:' .. vim.env.PATH, XDG_STATE_HOME = folder }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = folder, env = env })
  return setmetatable({ channel = channel, folder = folder }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel }, PATIENCE * 1000)
end

---@param method string
---@param ... any
---@return any
function Editor:call(method, ...)
  return vim.rpcrequest(self.channel, method, ...)
end

---@param expression string In Lua.
---@return any
function Editor:eval(expression)
  -- A message that waits for Enter would block the request.
  if self:call('nvim_get_mode').blocking then
    self:call('nvim_input', '<CR>')
  end
  return self:call('nvim_exec_lua', 'return ' .. expression, {})
end

---@param keys string
function Editor:type(keys)
  self:call('nvim_input', keys)
end

---Waits until a Lua expression, as text, holds a pattern, or no longer does.
---@param expression string
---@param pattern string
---@param is_wanted? boolean
function Editor:await(expression, pattern, is_wanted)
  local deadline, text = os.time() + PATIENCE, ''
  while os.time() < deadline do
    local value = self:eval(expression)
    text = type(value) == 'string' and value or vim.inspect(value)
    if (text:find(pattern) ~= nil) == (is_wanted ~= false) then
      return
    end
    vim.wait(25)
  end
  local messages = self:eval("vim.fn.execute('messages')")
  error(('%s %s %q:\n%s\n%s'):format(expression, is_wanted == false and 'has' or 'lacks', pattern, text, messages), 2)
end

---Opens an ontology, and waits for its verdict.
---@param name string
function Editor:open(name)
  self:type((':edit %s<CR>'):format(name))
  self:await("require('eland').status()", 'complete')
end

---An expression for the text of a buffer.
---@param name string
---@return string
function Editor.text(name)
  return ("table.concat(vim.fn.getbufline(%q, 1, '$'), '\\n')"):format(name)
end

return Editor
