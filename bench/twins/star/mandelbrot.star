def main(n):
    total = 0
    for row in range(n):
        for col in range(n):
            cx = col * 12288 // n - 8192
            cy = row * 8192 // n - 4096
            x, y, xx, yy, i = 0, 0, 0, 0, 0
            while i < 200 and xx + yy <= 16384:
                y = (x * y + 1073741824) // 2048 - 524288 + cy
                x = xx - yy + cx
                xx = x * x // 4096
                yy = y * y // 4096
                i += 1
            total += i
    return total
