/** Scrolls a box, and nothing around it, so that an element inside comes into view. */
export function reveal(box: Element, element: Element): void {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 3;
  if (inner.left < outer.left || inner.left > outer.right - 40)
    box.scrollLeft += inner.left - outer.left - outer.width / 4;
}
