import { useEffect, useState, type RefObject } from "react";

/** Browsers cap the height of an element; Firefox at about 17 million pixels. */
const TALLEST = 8_000_000;
const LINE_PIXELS = 32;

/**
 * Scrolls through content of any height. Past the cap the scroll bar is a map of the content,
 * while the wheel and the keys still move by true pixels, so that no row is out of reach.
 */
export function useRowScroll(
  scroller: RefObject<HTMLElement | null>,
  contentHeight: number,
  viewHeight: number,
): { offset: number; scrollHeight: number } {
  const [offset, setOffset] = useState(0);
  const scrollHeight = Math.min(contentHeight, TALLEST);
  const furthest = Math.max(0, contentHeight - viewHeight);

  useEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const scale = furthest / Math.max(1, scrollHeight - viewHeight);
    let current = 0;
    let placedAt = -1;

    const follow = (): void => {
      if (element.scrollTop === placedAt) return;
      placedAt = -1;
      current = Math.min(furthest, element.scrollTop * scale);
      setOffset(current);
    };
    const moveBy = (pixels: number, event: Event): void => {
      const next = Math.max(0, Math.min(furthest, current + pixels));
      if (pixels === 0 || next === current) return;
      event.preventDefault();
      current = next;
      element.scrollTop = current / scale;
      placedAt = element.scrollTop;
      setOffset(current);
    };
    const onWheel = (event: WheelEvent): void => {
      const isVertical = Math.abs(event.deltaY) > Math.abs(event.deltaX) && !event.shiftKey && !event.ctrlKey;
      if (isVertical) moveBy(event.deltaY * (event.deltaMode === 0 ? 1 : LINE_PIXELS), event);
    };
    const steps = new Map([
      ["ArrowDown", LINE_PIXELS],
      ["ArrowUp", -LINE_PIXELS],
      ["PageDown", viewHeight],
      ["PageUp", -viewHeight],
    ]);

    const listening = new AbortController();
    const { signal } = listening;
    element.addEventListener("scroll", follow, { signal, passive: true });
    if (contentHeight > TALLEST) {
      element.addEventListener("wheel", onWheel, { signal, passive: false });
      element.addEventListener("keydown", (event) => moveBy(steps.get(event.key) ?? 0, event), { signal });
    }
    follow();
    return () => listening.abort();
  }, [scroller, contentHeight, viewHeight, scrollHeight, furthest]);

  return { offset: Math.min(offset, furthest), scrollHeight };
}
