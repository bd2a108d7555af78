-- The interpreter of examples/stack-machine.imp, on the guest as compiled there. Compiling it is start-up.
local function execute(ops, operands, entries, variables, cells)
  local stack, returns = {}, {}
  local pc, top, sp, calls, count = entries[#entries], 0, 1, 0, 0
  while true do
    local op, k = ops[pc], operands[pc]
    pc = pc + 1
    count = count + 1
    if op < 9 then
      if op == 5 then stack[sp] = top; sp = sp + 1; top = variables[k]
      elseif op == 1 then stack[sp] = top; sp = sp + 1
      elseif op == 3 then k = top; top = stack[sp - 1]; stack[sp - 1] = k
      elseif op == 6 then variables[k] = top; sp = sp - 1; top = stack[sp]
      elseif op == 0 then stack[sp] = top; sp = sp + 1; top = k
      elseif op == 4 then stack[sp] = top; sp = sp + 1; top = stack[sp - 2]
      elseif op == 2 then sp = sp - 1; top = stack[sp]
      elseif op == 7 then top = cells[top]
      else cells[top] = stack[sp - 1]; sp = sp - 2; top = stack[sp] end
    elseif op < 19 then
      if op < 14 then k = top; sp = sp - 1; top = stack[sp]; op = op + 5 end
      if op == 14 then top = top + k
      elseif op == 18 then top = top < k and 1 or 0
      elseif op == 17 then top = top % k
      elseif op == 16 then top = top // k
      else top = top * k end
    elseif op == 20 then if top == 0 then pc = k end; sp = sp - 1; top = stack[sp]
    elseif op == 19 then pc = k
    elseif op == 21 then if top ~= 0 then pc = k end; sp = sp - 1; top = stack[sp]
    elseif op == 22 then calls = calls + 1; returns[calls] = pc; pc = entries[k]
    elseif calls > 0 then pc = returns[calls]; calls = calls - 1
    else return count end
  end
end
local ops = {
  1, 20, 3, 4, 12, 22, 19, 2, 23, 0, 3, 1, 14, 20, 1, 17, 20, 15, 14, 19, 16, 3, 14, 3, 19, 2, 23, 1, 1, 10,
  1, 5, 13, 20, 1, 0, 3, 8, 4, 9, 19, 2, 2, 23, 0, 5, 9, 6, 1, 22, 1, 5, 14, 22, 5, 9, 6, 22, 5, 4, 13, 20, 6,
  19, 2, 23, 0, 6, 5, 5, 13, 20, 5, 7, 21, 5, 22, 0, 5, 9, 6, 19, 23
}
local operands = {
  0, 8, 0, 0, 0, 1, 9, 0, 0, 0, 0, 0, -1, 26, 0, 2, 21, 3, 1, 22, 2, 0, 1, 0, 12, 0, 0, 0, 0, 0, 0, 1, 0, 42,
  0, 1, 0, 0, 0, 0, 31, 0, 0, 0, 1, 3, 0, 3, 0, 3, 0, 1, 1, 1, 5, 0, 5, 2, 4, 0, 0, 65, 4, 66, 0, 0, 2, 2, 2,
  1, 0, 83, 2, 0, 78, 2, 4, 1, 2, 0, 2, 69, 0
}
local n = io.read("*n")
local cells = {}
for i = 1, n do cells[i] = 0 end
print(execute(ops, operands, {1, 10, 28, 45, 67}, {n, 0, 0, 0, 0}, cells))
