-- Configures Neovim's client for the server.

local M = {}

local ROOT_MARKERS = { 'catalog-v001.xml', '.git' }

---@param buffer integer
---@return string
local function root_of(buffer)
  local name = vim.api.nvim_buf_get_name(buffer)
  return name == '' and vim.fn.getcwd() or vim.fs.root(buffer, ROOT_MARKERS) or vim.fs.dirname(name)
end

---@return vim.lsp.Config
local function configured()
  return (vim.lsp.config --[[@as table<string, vim.lsp.Config?>]]).eland or {}
end

---The binary that is configured.
---@return string
function M.binary()
  local command = configured().cmd
  return type(command) == 'table' and command[1] or 'eland'
end

---One server has all buffers, so that an import from another folder is seen in its ontology.
---@param client vim.lsp.Client
---@param buffer integer
local function add_folder(client, buffer)
  local root = root_of(buffer)
  for _, folder in ipairs(client.workspace_folders or {}) do
    if vim.fs.relpath(folder.name, root) then
      return
    end
  end
  local folder = { uri = vim.uri_from_fname(root), name = root }
  client:notify('workspace/didChangeWorkspaceFolders', { event = { added = { folder }, removed = {} } })
  client.workspace_folders = vim.list_extend({ folder }, client.workspace_folders or {})
end

---@param options eland.Options
---@return vim.lsp.Config
local function config(options)
  return {
    cmd = { vim.fs.normalize(options.server or 'eland'), 'lsp' },
    filetypes = require('eland.dialect').FILETYPES,
    root_dir = function(buffer, start)
      start(root_of(buffer))
    end,
    reuse_client = function(client)
      return client.name == 'eland' and not client:is_stopped()
    end,
    capabilities = { workspace = { codeLens = { refreshSupport = true } } },
    init_options = {
      status = true,
      commandLinks = true,
      clientCommands = { 'eland.showReport', 'eland.showHierarchy' },
      budget = options.budget,
      idRange = options.id_range,
    },
    commands = {
      ['eland.showReport'] = function(command)
        require('eland.server').run(require('eland.report').show, unpack(command.arguments or {}))
      end,
      ['eland.showHierarchy'] = function(command)
        require('eland.server').run(require('eland.hierarchy').open, unpack(command.arguments or {}))
      end,
    },
    handlers = {
      ['eland/status'] = function(_, status)
        require('eland.status').update(status.ontologies)
      end,
      ['workspace/codeLens/refresh'] = function()
        require('eland.screen').refresh()
        return vim.NIL
      end,
    },
    on_exit = vim.schedule_wrap(function()
      require('eland.status').update({})
    end),
  }
end

---@param options eland.Options
---@param client vim.lsp.Client
---@param buffer integer
local function attach(options, client, buffer)
  add_folder(client, buffer)
  require('eland.hover').follow_links(client)
  require('eland.screen').attach(buffer, options)
  if vim.F.if_nil(options.completion, not (package.loaded['cmp'] or package.loaded['blink.cmp'])) then
    require('eland.completion').attach(client, buffer)
  end
end

---@param options eland.Options
function M.enable(options)
  -- What the user gave to `vim.lsp.config` wins, unless `setup` is called with options.
  local theirs = vim.tbl_isempty(options) and configured() or {}
  vim.lsp.config('eland', vim.tbl_deep_extend('force', config(options), theirs))
  vim.lsp.enable('eland')

  local group = vim.api.nvim_create_augroup('eland', {})
  vim.api.nvim_create_autocmd('LspAttach', {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == 'eland' then
        attach(options, client, event.buf)
      end
    end,
  })
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = require('eland.dialect').FILETYPES,
    callback = function()
      if vim.fn.executable(M.binary()) == 0 then
        local message = 'Eland: the server `%s` was not found. See :checkhealth eland.'
        vim.notify_once(message:format(M.binary()), vim.log.levels.WARN)
      end
    end,
  })
end

function M.restart()
  local clients = vim.lsp.get_clients({ name = 'eland' })
  vim.lsp.enable('eland', false)
  for _, client in ipairs(clients) do
    vim.wait(2000, function()
      return not vim.lsp.get_client_by_id(client.id)
    end)
  end
  vim.lsp.enable('eland')
end

return M
