-- `:checkhealth eland`

local status = require('eland.status')

local M = {}

local function check_binary()
  local binary = require('eland.lsp').binary()
  local path = vim.fn.exepath(binary)
  if path == '' then
    vim.health.error(('The server `%s` was not found.'):format(binary), {
      'Run `cargo install --locked --path .` in the project.',
      "Or name it: require('eland').setup({ server = '/path/to/eland' })",
    })
    return
  end
  local ok, result = pcall(function()
    return vim.system({ path, '--version' }, { text = true }):wait(5000)
  end)
  local version = ok and (result.stdout or ''):match('^eland %S+')
  if version then
    vim.health.ok(('%s at %s'):format(version, path))
  else
    vim.health.error(('%s does not answer `--version` as Eland does.'):format(path))
  end
end

function M.check()
  vim.health.start('Set-up')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('Eland needs Neovim 0.11 or later.')
    return
  elseif not vim.g.loaded_eland then
    vim.health.error('The plugin is not loaded.', "Call require('eland').setup().")
    return
  end
  check_binary()

  vim.health.start('Open ontologies')
  if #status.ontologies == 0 then
    vim.health.info('None. The server starts with the first Eland buffer, and logs to ' .. vim.lsp.get_log_path())
  end
  for _, ontology in ipairs(status.ontologies) do
    local say = status.verdict(ontology) == 'complete' and vim.health.ok or vim.health.warn
    say(('%s: %s'):format(vim.uri_to_fname(ontology.files[1] or ''), status.describe(ontology)))
  end
end

return M
