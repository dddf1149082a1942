import { useState, type DragEvent, type HTMLAttributes } from "react";

function hasFiles(event: DragEvent): boolean {
  return event.dataTransfer.types.includes("Files");
}

/** Makes an element take dropped files. Of nested zones, the innermost takes them. */
export function useFileDrop(take: (files: File[]) => void): {
  isOver: boolean;
  dropProps: HTMLAttributes<HTMLElement>;
} {
  const [isOver, setIsOver] = useState(false);
  const dropProps: HTMLAttributes<HTMLElement> = {
    onDragOver(event) {
      if (!hasFiles(event)) return;
      setIsOver(!event.isDefaultPrevented());
      event.preventDefault();
    },
    onDragLeave(event) {
      if (!event.currentTarget.contains(event.relatedTarget as Node | null)) setIsOver(false);
    },
    onDrop(event) {
      setIsOver(false);
      if (!hasFiles(event) || event.isDefaultPrevented()) return;
      event.preventDefault();
      take([...event.dataTransfer.files]);
    },
  };
  return { isOver, dropProps };
}
