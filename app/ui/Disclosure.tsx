import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";

interface Props {
  isOpen: boolean;
  onToggle: (isOpen: boolean) => void;
  children: ReactNode;
}

/** Only the button: several can stand in a row above what they open. */
export function Disclosure({ isOpen, onToggle, children }: Props): ReactNode {
  return (
    <button className="quiet disclosure" aria-expanded={isOpen} onClick={() => onToggle(!isOpen)}>
      <ChevronRight />
      {children}
    </button>
  );
}
