-- Shows lenses and inlay hints for the lines in sight. Neovim's own display goes over the whole buffer at each change,
-- which stalls typing in a large ontology.

local server = require('eland.server')

local M = {}

local DELAY_MILLISECONDS = 80
---Up to this many lines, the hints are left to Neovim.
local SMALL = 1000
local hint_namespace = vim.api.nvim_create_namespace('eland.hints')

---@type eland.Options
local options = {}
---Counts the calls of `refresh`, so that only the last one draws.
local refreshes = 0

---The lines of a buffer that are in sight or a page away, in the current window if that shows it.
---@param buffer integer
---@return lsp.Range
local function in_sight(buffer)
  local window = vim.api.nvim_get_current_buf() == buffer and vim.api.nvim_get_current_win() or vim.fn.bufwinid(buffer)
  local first, last = vim.fn.line('w0', window), vim.fn.line('w$', window)
  local page = vim.api.nvim_win_get_height(window)
  return {
    start = { line = math.max(first - 1 - page, 0), character = 0 },
    ['end'] = { line = last + page, character = 0 },
  }
end

---@param buffer integer
---@param hints lsp.InlayHint[]
local function draw_hints(buffer, hints)
  vim.api.nvim_buf_clear_namespace(buffer, hint_namespace, 0, -1)
  if options.inlay_hints == false or vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    return
  end
  for _, hint in ipairs(hints) do
    local line = vim.api.nvim_buf_get_lines(buffer, hint.position.line, hint.position.line + 1, false)[1] or ''
    local column = vim.str_byteindex(line, server.encoding(), hint.position.character, false)
    vim.api.nvim_buf_set_extmark(buffer, hint_namespace, hint.position.line, column, {
      virt_text = { { ' ' }, { hint.label, 'LspInlayHint' } },
      virt_text_pos = 'inline',
    })
  end
end

---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw_lenses(buffer, lenses)
  local client = server.client().id
  -- In Neovim's own namespace and store, so that `vim.lsp.codelens` runs them and does not show them twice.
  local namespace = vim.api.nvim_create_namespace('nvim.lsp.codelens:' .. client)
  vim.lsp.codelens.save(lenses, buffer, client)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local titles = {} ---@type table<integer, string[]>
  for _, lens in ipairs(lenses) do
    local line = lens.range.start.line
    titles[line] = vim.list_extend(titles[line] or {}, { lens.command and lens.command.title })
  end
  for line, all in pairs(titles) do
    local text = { { table.concat(all, ' | '), 'LspCodeLens' } }
    vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, { virt_text = text, hl_mode = 'combine' })
  end
end

---@param textDocument lsp.TextDocumentIdentifier
---@param range lsp.Range
---@return lsp.CodeLens[]
local function fetch_lenses(textDocument, range)
  local lenses = {} ---@type lsp.CodeLens[]
  for _, lens in ipairs(server.request('textDocument/codeLens', { textDocument = textDocument }) or {}) do
    if lens.range.start.line >= range.start.line and lens.range.start.line < range['end'].line then
      table.insert(lenses, lens.command and lens or server.request('codeLens/resolve', lens))
    end
  end
  return lenses
end

---@param buffer integer
local function draw(buffer)
  local refresh, tick = refreshes, vim.b[buffer].changedtick
  local function is_current()
    return refresh == refreshes and vim.api.nvim_buf_is_loaded(buffer) and vim.b[buffer].changedtick == tick
  end
  local textDocument, range = { uri = vim.uri_from_bufnr(buffer) }, in_sight(buffer)

  -- Asked even when hints are off: it tells the server which part of a large file to give lenses and tokens for.
  local hints = server.request('textDocument/inlayHint', { textDocument = textDocument, range = range })
  if not is_current() then
    return
  end
  draw_hints(buffer, hints or {})
  local lenses = options.lenses ~= false and fetch_lenses(textDocument, range)
  if lenses and is_current() then
    draw_lenses(buffer, lenses)
  end
end

---Draws every ontology in sight, once things have been quiet for a moment.
function M.refresh()
  local refresh = refreshes + 1
  refreshes = refresh
  vim.defer_fn(function()
    for buffer in pairs(refresh == refreshes and server.buffers() or {}) do
      if vim.fn.bufwinid(buffer) ~= -1 then
        -- Nobody asked, so a failure is not worth a message.
        server.run(pcall, draw, buffer)
      end
    end
  end, DELAY_MILLISECONDS)
end

---@param buffer integer
---@param given eland.Options
function M.attach(buffer, given)
  options = given
  if options.inlay_hints ~= false and vim.api.nvim_buf_line_count(buffer) <= SMALL then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI', 'BufWritePost', 'BufWinEnter', 'WinScrolled' }, {
    group = vim.api.nvim_create_augroup('eland.screen', {}),
    callback = M.refresh,
  })
  M.refresh()
end

return M
