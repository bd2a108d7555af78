local n = io.read("*n")
local total = 0
for k = 0, n - 1 do
  local x, sum, reversed = k, 0, 0
  while x > 0 do
    local digit = x % 10
    sum = sum + digit
    reversed = reversed * 10 + digit
    x = (x - digit) / 10
  end
  if sum % 2 == 0 then total = total + sum end
  if reversed == k then total = total + 1 end
end
print(total)
