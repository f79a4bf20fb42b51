-- What a user's configuration calls.

local M = {}

---@class eland.Options
---@field server? string The `eland` binary. By default the one on the PATH.
---@field budget? number Seconds for the engines for axioms beyond OWL 2 EL.
---@field inlay_hints? boolean On by default.
---@field lenses? boolean On by default.
---@field completion? boolean Neovim's own, as you type. On by default, unless a completion plugin is loaded.
---@field id_range? string The owner of the id range for new terms. By default git's `eland.range` or `user.name`.

---@param options? eland.Options
function M.setup(options)
  vim.g.loaded_eland = true
  if vim.fn.has('nvim-0.11') == 0 then
    vim.notify('Eland needs Neovim 0.11 or later.', vim.log.levels.ERROR)
    return
  end
  -- A pattern that gives no filetype leaves the file to whatever else is set for the extension.
  local dialect = require('eland.dialect')
  vim.filetype.add({
    extension = { obo = 'obo', ofn = 'ofn' },
    pattern = { ['.*%.el'] = dialect.filetype, ['.*%.owl'] = dialect.owl_filetype },
  })
  require('eland.lsp').enable(options or {})
  vim.api.nvim_create_user_command('Eland', function(call)
    require('eland.commands').run(call)
  end, {
    nargs = '+',
    range = true,
    desc = 'Ask the Eland reasoner',
    complete = function(lead, line)
      return require('eland.commands').complete(lead, line)
    end,
  })
end

---For the 'statusline': "23 classes · 1.2 ms · complete". Empty outside an ontology.
---@param buffer? integer
---@return string
function M.status(buffer)
  return require('eland.status').summary(buffer or vim.api.nvim_get_current_buf())
end

return M
