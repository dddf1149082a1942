import type { ReactNode } from "react";
import { Dialog, DialogTrigger, Popover, type PopoverProps } from "react-aria-components";

interface Props {
  /** A react-aria `Button`. */
  trigger: ReactNode;
  label: string;
  placement?: PopoverProps["placement"];
  children: (close: () => void) => ReactNode;
}

export function Popup({ trigger, label, placement = "bottom start", children }: Props): ReactNode {
  return (
    <DialogTrigger>
      {trigger}
      <Popover className="popover" placement={placement} offset={6}>
        <Dialog aria-label={label}>{({ close }) => children(close)}</Dialog>
      </Popover>
    </DialogTrigger>
  );
}
