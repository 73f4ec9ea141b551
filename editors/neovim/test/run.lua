-- Run as: nvim --headless --clean --cmd 'set rtp+=editors/neovim' -c 'luafile editors/neovim/test/run.lua'
-- Waits until the screen's row has the text.
local function shows(row, text)
  local found
  local function is_there()
    vim.cmd("redraw")
    found = ""
    for column = 1, vim.o.columns do
      found = found .. vim.fn.screenstring(row, column)
    end
    return found:find(text, 1, true) ~= nil
  end
  assert(vim.wait(20000, is_there), ("no %q in %q"):format(text, found))
end

local function check_settings()
  local file = vim.fn.tempname() .. " 100%.ortho"
  vim.fn.writefile({ "goal a | (a' & (a | b)) = a | b" }, file)
  require("ortho").setup({ settings = { theory = "oml" } })
  vim.cmd("edit " .. vim.fn.fnameescape(file))
  shows(1, "proved")
  require("ortho").setup({ settings = {} })
  shows(1, "by O6")
end

-- The server answers on several threads, so an older answer may come last.
local function check_late_answers()
  local client, held = vim.lsp.get_active_clients()[1], {}
  local request = client.request
  local function is_refuted()
    local mark = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace("ortho"), 0, -1, { details = true })[1]
    return mark[4].virt_text[1][1]:find("refuted by a model", 1, true) ~= nil
  end
  client.request = function(method, params, handler, buffer)
    return request(method, params, function(failure, verdicts)
      if verdicts[1].label:find("proved", 1, true) then
        table.insert(held, function() handler(failure, verdicts) end)
      else
        handler(failure, verdicts)
      end
    end, buffer)
  end
  require("ortho").setup({ settings = { theory = "oml" } })
  assert(vim.wait(20000, function() return #held > 0 end), "an answer to hold")
  require("ortho").setup({ settings = { theory = "dmbsl" } })
  assert(vim.wait(20000, is_refuted), "the new verdict")
  client.request = request
  held[1]()
  assert(is_refuted(), "an old verdict has replaced the new one")
  require("ortho").setup({ settings = {} })
end

local function check_other_provers()
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder)
  vim.fn.writefile({ "fof(all, axiom, ! [X] : (man(X) => mortal(X)))." }, folder .. "/men.ax")
  for _, case in ipairs({
    { "magma.in", { "formulas(goals).", "x * y = y * x.", "end_of_list." }, "prover9", "refuted by a model" },
    { "mortal.p", { "include('men.ax').", "fof(one, conjecture, man(s) => mortal(s))." }, "tptp", "proved" },
    { "Makefile.in", { "include(rules)", "all:" }, "make" },
    { "hello.p", { "program hello;", "begin end." } },
  }) do
    local name, lines, filetype, verdict = unpack(case, 1, 4)
    vim.fn.writefile(lines, folder .. "/" .. name)
    vim.cmd("edit " .. folder .. "/" .. name)
    assert(vim.bo.filetype == (filetype or vim.bo.filetype), name .. " is " .. vim.bo.filetype)
    if verdict then
      shows(2, verdict)
      assert(vim.fn.synIDattr(vim.fn.synID(1, 1, 1), "name") == filetype .. "Keyword", "the highlighting of " .. name)
    else
      assert(vim.bo.filetype ~= "tptp" and vim.bo.filetype ~= "prover9", name .. " is taken over")
    end
  end
end

local function check()
  check_settings()
  check_late_answers()
  check_other_provers()
  local file = vim.fn.tempname() .. ".ortho"
  vim.fn.writefile({ "theory ol", "goal om: a ∨ (a′ ∧ (a ∨ b)) ≥ a ∨ b" }, file)
  vim.cmd("edit " .. file)
  assert(vim.bo.filetype == "ortho", "the file type")
  assert(vim.fn.synIDattr(vim.fn.synID(1, 8, 1), "name") == "orthoTheory", "the highlighting")

  assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == 1 end), "a diagnostic")
  local found = vim.diagnostic.get(0)[1]
  assert(found.lnum == 1 and found.message:find("refuted in ol by O6"), found.message)
  assert(found.end_col == #vim.fn.getline(2), "the end of the diagnostic")

  vim.fn.cursor(2, 1)
  vim.cmd("OrthoExplain")
  assert(vim.wait(20000, function() return #vim.api.nvim_list_wins() == 2 end), "a floating window")
  local shown = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]), 0, -1, true), "\n")
  assert(shown:find("covers:") and shown:find("a′ = %d"), shown)

  vim.fn.setline(1, "theory oml")
  assert(vim.wait(20000, function() return #vim.diagnostic.get(0) == 0 end), "the diagnostic goes")
  vim.cmd("silent! only")
  shows(2, "proved")
end

local passed, failure = pcall(check)
print(passed and "passed" or failure)
vim.cmd(passed and "qall!" or "cquit!")
