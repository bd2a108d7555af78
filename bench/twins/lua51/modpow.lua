local function power(base, exponent, modulus)
  local result = 1
  while exponent > 0 do
    local bit = exponent % 2
    if bit == 1 then result = result * base % modulus end
    base = base * base % modulus
    exponent = (exponent - bit) / 2
  end
  return result
end
local n = io.read("*n")
local count = 0
for k = 3, n - 1 do
  if power(2, k - 1, k) == 1 then count = count + 1 end
end
print(count)
