-- Connects Neovim 0.7 and later to `ortho lsp`.
local M = {}

---@type { path: string, settings: table }
local options = { path = "ortho", settings = vim.empty_dict() }
---@type integer|nil
local client_id = nil

---@param given { path: string|nil, settings: table|nil }
function M.setup(given)
  options = vim.tbl_extend("force", options, given or {})
end

---@param buffer integer
function M.attach(buffer)
  if vim.fn.executable(options.path) == 0 then
    vim.notify("The ortho binary was not found. Run `cargo install --path .` in ortho's source folder.", vim.log.levels.ERROR)
    return
  end
  local config = { name = "ortho", cmd = { options.path, "lsp" }, init_options = options.settings, settings = { ortho = options.settings } }
  if vim.lsp.start then
    client_id = vim.lsp.start(config, { bufnr = buffer })
    return
  end
  if not (client_id and vim.lsp.get_client_by_id(client_id)) then
    client_id = vim.lsp.start_client(config)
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
  local client = client_id and vim.lsp.get_client_by_id(client_id)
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
