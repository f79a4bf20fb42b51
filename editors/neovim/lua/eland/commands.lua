-- The subcommands of `:Eland`.

local report = require('eland.report')
local server = require('eland.server')

local M = {}

---@class eland.Call
---@field text string What follows the subcommand.
---@field lines? [integer, integer] The range, if one was given.

---@return lsp.TextDocumentIdentifier
local function document()
  if not vim.list_contains(require('eland.dialect').FILETYPES, vim.bo.filetype) then
    error('this buffer is not an ontology.', 0)
  end
  return { uri = vim.uri_from_bufnr(0) }
end

---@return eland.ClassParams
local function at_cursor()
  local textDocument = document()
  return {
    textDocument = textDocument,
    position = vim.lsp.util.make_position_params(0, server.encoding()).position,
  }
end

---@generic T
---@param prompt string
---@param items T[]
---@param describe fun(item: T): string
---@return T?
local function choose(prompt, items, describe)
  if #items == 1 then
    return items[1]
  end
  return (
    server.await(function(callback)
      vim.ui.select(items, { prompt = prompt, format_item = describe }, callback)
    end)
  )
end

---@param textDocument lsp.TextDocumentIdentifier
---@param query string
---@return table
local function search_params(textDocument, query)
  return { textDocument = textDocument, query = query, kind = 'class', limit = 20 }
end

---The class that has a label or name, or else the user's choice of those that match it.
---@param textDocument lsp.TextDocumentIdentifier
---@param query string
---@return eland.Entity?
local function find_class(textDocument, query)
  local found = server.request('eland/search', search_params(textDocument, query)) or {} ---@type eland.Entity[]
  if #found == 0 then
    error(('no class matches "%s".'):format(query), 0)
  end
  local exact = vim.tbl_filter(function(class)
    return class.name == query or class.label == query
  end, found)
  return choose('Which class?', #exact > 0 and exact or found, function(class)
    return class.label and ('%s  %s'):format(server.title(class), class.name) or class.name
  end)
end

---Asks for labels until the answer is empty.
---@param textDocument lsp.TextDocumentIdentifier
---@return string[]? iris
local function ask_for_classes(textDocument)
  local iris = {} ---@type string[]
  while true do
    local query = server.await(function(callback)
      vim.ui.input({ prompt = ('Class %d%s: '):format(#iris + 1, #iris < 2 and '' or ' (or nothing)') }, callback)
    end)
    if not query or query == '' then
      return query and #iris > 0 and iris or nil
    end
    local class = find_class(textDocument, query)
    if class then
      table.insert(iris, class.iri)
    end
  end
end

---Splits `A |heart disease| 'heart attack' GO:1` into names and labels.
---@param text string
---@return string[]
local function operands(text)
  local found = {} ---@type string[]
  while text ~= '' do
    local operand, rest = text:match('^|([^|]*)|%s*(.*)')
    if not operand then
      operand, rest = (text .. ' '):match("^('.-')%s+(.-)%s*$")
    end
    if not operand then
      operand, rest = text:match('^(%S+)%s*(.*)')
    end
    table.insert(found, operand)
    text = rest or ''
  end
  return found
end

---Runs a command of the server that gives an edit, applies that, and shows the term that it is about.
---@param command string
---@param argument table
local function change(command, argument)
  local buffer = vim.uri_to_bufnr(argument.uri)
  local tick = vim.b[buffer].changedtick
  local answer = server.execute(command, argument)
  if vim.b[buffer].changedtick ~= tick then
    error('the buffer changed meanwhile, and was left as it is.', 0)
  end
  vim.lsp.util.apply_workspace_edit(answer.edit, server.encoding())
  if answer.command then
    server.request('workspace/executeCommand', answer.command)
  elseif #answer.notes > 0 then
    vim.notify('Eland: ' .. table.concat(answer.notes, '; ') .. '.')
  end
end

---Has the user say which id range is theirs, unless that is known or there are none.
---@param textDocument lsp.TextDocumentIdentifier
local function know_range(textDocument)
  local ranges = server.execute('eland.idRanges', textDocument)
  if #ranges.owners > 0 and type(ranges.own) ~= 'string' then
    local owner = server.await(function(callback)
      vim.ui.select(ranges.owners, { prompt = 'Which id range is yours?' }, callback)
    end)
    server.client():notify('workspace/didChangeConfiguration', { settings = { idRange = owner or '' } })
  end
end

---@return string iri
local function class_at_cursor()
  local answer = server.hierarchy(at_cursor(), 'parents')
  if not answer then
    error('there is no class at the cursor.', 0)
  end
  return answer.class.iri
end

---@type table<string, fun(call: eland.Call)>
local subcommands = {}

function subcommands.hierarchy(call)
  local params = at_cursor()
  if call.text ~= '' then
    local class = find_class(params.textDocument, call.text)
    if not class then
      return
    end
    params.iri = class.iri
  end
  require('eland.hierarchy').open(params)
end

function subcommands.lcs(call)
  local textDocument = document()
  know_range(textDocument)
  if call.lines then
    local first, last = call.lines[1], call.lines[2]
    vim.lsp.buf.code_action({
      apply = true,
      range = { start = { first, 0 }, ['end'] = { last, math.max(#vim.fn.getline(last) - 1, 0) } },
      filter = function(action)
        return action.title:find('least common subsumer', 1, true) ~= nil
      end,
    })
    return
  end
  local classes = call.text == '' and ask_for_classes(textDocument) or operands(call.text)
  if #classes == 0 then
    return
  end
  change('eland.lcs', { uri = textDocument.uri, classes = classes, simple = vim.bo.filetype ~= 'eland' })
end

function subcommands.new(call)
  local textDocument, parent = document(), class_at_cursor()
  know_range(textDocument)
  change('eland.newTerm', { uri = textDocument.uri, label = call.text, parents = { parent } })
end

function subcommands.obsolete(call)
  local replacement = call.text ~= '' and call.text or nil
  change('eland.obsoleteTerm', { uri = document().uri, term = class_at_cursor(), replacedBy = replacement })
end

function subcommands.add(call)
  change('eland.editAxiom', { uri = document().uri, add = call.text })
end

function subcommands.remove(call)
  change('eland.editAxiom', { uri = document().uri, remove = call.text })
end

function subcommands.why(call)
  local params = at_cursor()
  local uri = params.textDocument.uri
  if call.text ~= '' then
    report.show('eland.explain', { uri = uri, axiom = call.text })
    return
  end
  local answer = server.hierarchy(params, 'parents')
  if not answer then
    report.show('eland.explain', { uri = uri, position = params.position })
  elseif not answer.class.satisfiable then
    report.explain_subsumption(uri, answer.class.iri, server.NOTHING)
  elseif #answer.neighbours == 0 then
    error(server.title(answer.class) .. ' has no parent.', 0)
  else
    local parent = choose(
      ('Why is %s a subclass of'):format(server.title(answer.class)),
      answer.neighbours,
      function(class)
        return server.title(class) .. (class.inferred and ' (inferred)' or '')
      end
    )
    if parent then
      report.explain_subsumption(uri, answer.class.iri, parent.iri)
    end
  end
end

function subcommands.impact()
  report.show('eland.impact', document())
end

function subcommands.query(call)
  local answer = server.execute('eland.query', { textDocument = document(), concept = call.text })
  local items = {} ---@type vim.quickfix.entry[]
  if not answer.satisfiable then
    table.insert(items, { text = 'The concept is unsatisfiable.' })
  end
  if not answer.complete then
    table.insert(items, { text = 'More may follow: the verdict is incomplete.' })
  end
  local relations = { equivalents = 'equivalent', parents = 'parent', children = 'child', instances = 'instance' }
  for _, key in ipairs({ 'equivalents', 'parents', 'children', 'instances' }) do
    for _, entity in ipairs(answer[key]) do
      local location = entity.location
      table.insert(items, {
        filename = location and vim.uri_to_fname(location.uri),
        lnum = location and location.range.start.line + 1,
        text = ('%s: %s'):format(relations[key], server.title(entity)),
      })
    end
  end
  vim.fn.setqflist({}, ' ', { title = call.text, items = items })
  vim.cmd('botright copen')
end

function subcommands.reclassify()
  server.request('workspace/executeCommand', { command = 'eland.reclassify' })
end

function subcommands.restart()
  require('eland.lsp').restart()
end

---@return string[]
local function names()
  local all = vim.tbl_keys(subcommands)
  table.sort(all)
  return all
end

---@param call vim.api.keyset.create_user_command.command_args
function M.run(call)
  server.run(function()
    local name, text = vim.trim(call.args):match('^(%S+)%s*(.*)')
    local subcommand = subcommands[name]
    if not subcommand then
      error(('there is no subcommand "%s". There are: %s.'):format(name, table.concat(names(), ', ')), 0)
    end
    subcommand({ text = text or '', lines = call.range > 0 and { call.line1, call.line2 } or nil })
  end)
end

---Completes a subcommand, and after it a label in quotes, or else a name, from a part of either.
---@param lead string
---@param line string
---@return string[]
function M.complete(lead, line)
  if not line:find('El%a*%s+%S+%s') then
    return vim.tbl_filter(function(name)
      return vim.startswith(name, lead)
    end, names())
  end
  local client = vim.lsp.get_clients({ name = 'eland', bufnr = 0 })[1]
  -- Only the last word is replaced, and a label in quotes may have several.
  local label = line:match("[%s(]'([^']*)$")
  local params = { textDocument = document(), query = label or lead, limit = 20 }
  local response = client and client:request_sync('eland/search', params, 1000, 0)
  local kept = label and #label + 1 - #lead or 0
  local all = vim.tbl_map(function(entity)
    return label and type(entity.label) == 'string' and ("'%s'"):format(entity.label) or entity.name
  end, response and response.result or {})
  local rests = {}
  for _, text in ipairs(all) do
    if kept <= 0 or text:sub(1, kept) == ("'" .. label):sub(1, kept) then
      table.insert(rests, text:sub(math.max(kept, 0) + 1))
    end
  end
  return rests
end

return M
