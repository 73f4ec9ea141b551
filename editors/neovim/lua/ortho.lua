-- Connects Neovim 0.7 and later to `ortho lsp`.
local M = {}

---@type { path: string, settings: table }
local options = { path = "ortho", settings = vim.empty_dict() }
---@type integer|nil
local client_id = nil
local namespace = vim.api.nvim_create_namespace("ortho")
-- The number of requests for each buffer's verdicts. Answers may overtake each other, so only the last counts.
---@type table<integer, integer>
local asked = {}

local function running()
  return client_id and vim.lsp.get_client_by_id(client_id)
end

-- A client's functions are methods from Neovim 0.11 on.
local function call(client, name, ...)
  if vim.fn.has("nvim-0.11") == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

-- The settings are no `init_options`, since the server returns to those when a setting is removed.
local function send_settings(client)
  local settings = client.settings or client.config.settings
  settings.ortho = options.settings
  call(client, "notify", "workspace/didChangeConfiguration", { settings = settings })
end

-- May be called again while the server runs, to replace the settings.
---@param given { path: string|nil, settings: table|nil }
function M.setup(given)
  options = vim.tbl_extend("force", options, given or {})
  if running() then
    send_settings(running())
  end
end

-- Writes each verdict after its statement. Neovim has no inlay hints before 0.10, and then hides them by default.
---@param buffer integer
local function show_verdicts(client, buffer)
  local hints = vim.lsp.inlay_hint
  if type(hints) == "table" and hints.is_enabled({ bufnr = buffer }) then
    return vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  end
  local tick, number = vim.api.nvim_buf_get_changedtick(buffer), (asked[buffer] or 0) + 1
  asked[buffer] = number
  local whole = { start = { line = 0, character = 0 }, ["end"] = { line = vim.api.nvim_buf_line_count(buffer), character = 0 } }
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, range = whole }
  call(client, "request", "textDocument/inlayHint", params, function(_, verdicts)
    -- After an edit the server speaks again.
    local is_current = vim.api.nvim_buf_is_loaded(buffer) and vim.api.nvim_buf_get_changedtick(buffer) == tick
    if verdicts and is_current and asked[buffer] == number then
      vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
      for _, verdict in ipairs(verdicts) do
        vim.api.nvim_buf_set_extmark(buffer, namespace, verdict.position.line, 0, { virt_text = { { verdict.label, "OrthoVerdict" } } })
      end
    end
  end, buffer)
end

local function on_verdicts(_, _, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for _, buffer in ipairs(client and vim.lsp.get_buffers_by_client_id(client.id) or {}) do
    if vim.api.nvim_buf_is_loaded(buffer) then
      show_verdicts(client, buffer)
    end
  end
end

local function configuration()
  local refresh = "workspace/inlayHint/refresh"
  local capabilities = { workspace = { inlayHint = { refreshSupport = true } } }
  return {
    name = "ortho",
    cmd = { options.path, "lsp" },
    settings = { ortho = options.settings },
    on_init = send_settings,
    capabilities = vim.tbl_deep_extend("force", vim.lsp.protocol.make_client_capabilities(), capabilities),
    handlers = { ["$/ortho/verdicts"] = on_verdicts, [refresh] = vim.lsp.handlers[refresh] or function() return vim.NIL end },
  }
end

---@param buffer integer
function M.attach(buffer)
  if vim.fn.executable(options.path) == 0 then
    vim.notify("The ortho binary was not found. Run `cargo install --path .` in ortho's source folder.", vim.log.levels.ERROR)
    return
  end
  vim.cmd("highlight default link OrthoVerdict Comment")
  if vim.lsp.start then
    client_id = vim.lsp.start(configuration(), { bufnr = buffer })
    return
  end
  if not running() then
    client_id = vim.lsp.start_client(configuration())
  end
  vim.lsp.buf_attach_client(buffer, client_id)
  vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
end

---@param explanation table the result of `ortho/explain`
---@return string[]
local function lines(explanation)
  local all = vim.list_extend({ explanation.summary, "" }, vim.split(explanation.details, "\n"))
  local seen = {}
  for index, subterm in ipairs(explanation.subterms) do
    if not seen[subterm.text] then
      seen[subterm.text] = true
      vim.list_extend(all, index == 1 and { "" } or {})
      table.insert(all, subterm.text .. " = " .. subterm.value)
    end
  end
  return all
end

-- Shows the proof or the countermodel of the statement under the cursor in a floating window.
function M.explain()
  local client = running()
  if not client then
    return vim.notify("The ortho server is not running.", vim.log.levels.WARN)
  end
  vim.lsp.buf_request(0, "ortho/explain", vim.lsp.util.make_position_params(0, client.offset_encoding), function(_, explanation, context)
    if context.client_id ~= client_id then
      return
    elseif not explanation then
      return vim.notify("There is no statement here.")
    end
    vim.lsp.util.open_floating_preview(lines(explanation), "", { border = "single", focus_id = "ortho" })
  end)
end

return M
