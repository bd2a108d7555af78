local function power(base, exponent, modulus)
  local result = 1
  while exponent > 0 do
    if exponent % 2 == 1 then result = result * base % modulus end
    base = base * base % modulus
    exponent = exponent // 2
  end
  return result
end
local n = io.read("*n")
local count = 0
for k = 3, n - 1 do
  if power(2, k - 1, k) == 1 then count = count + 1 end
end
print(count)
