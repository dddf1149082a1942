import { Ellipsis, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { Button, Menu, MenuItem, MenuTrigger, Popover } from "react-aria-components";

export interface Action {
  label: string;
  icon: LucideIcon;
  hint?: string;
  isDisabled?: boolean;
  run(): void;
}

interface Props {
  label: string;
  actions: Action[];
  /** A react-aria `Button`, in place of the three dots. */
  trigger?: ReactNode;
}

export function ActionMenu({ label, actions, trigger }: Props): ReactNode {
  return (
    <MenuTrigger>
      {trigger ?? (
        <Button className="quiet icon" aria-label={label}>
          <Ellipsis />
        </Button>
      )}
      <Popover className="popover" placement={trigger ? "bottom start" : "bottom end"} offset={4}>
        <Menu className="menu" aria-label={label}>
          {actions.map(({ label: text, icon: Icon, hint, isDisabled, run }) => (
            <MenuItem
              key={text}
              className="menu-item"
              textValue={text}
              isDisabled={isDisabled}
              onAction={run}
            >
              <Icon />
              <span>
                {text}
                {hint && <div className="soft small">{hint}</div>}
              </span>
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
}
