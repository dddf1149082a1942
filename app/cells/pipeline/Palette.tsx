import { Plus, Search } from "lucide-react";
import type { ReactNode } from "react";
import {
  Autocomplete,
  Button,
  Header,
  Input,
  Menu,
  MenuItem,
  MenuSection,
  MenuTrigger,
  Popover,
  TextField,
} from "react-aria-components";
import { groupBy } from "../../../src/base/collections.ts";
import { STAGES } from "../../../src/stages/registry.ts";

const FAMILIES = groupBy(STAGES, ({ family }) => family);

function matches(text: string, query: string): boolean {
  return query
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.toLowerCase().includes(word));
}

export function Palette({ onAdd }: { onAdd: (stageName: string) => void }): ReactNode {
  return (
    <MenuTrigger>
      <Button aria-label="Add a stage">
        <Plus /> Stage
      </Button>
      <Popover className="popover palette" placement="bottom start" offset={6}>
        <Autocomplete filter={matches}>
          <TextField className="control" aria-label="Find a stage" autoFocus>
            <Search className="soft" />
            <Input placeholder="Find a stage" />
          </TextField>
          <Menu
            className="menu"
            aria-label="Stages"
            renderEmptyState={() => <p className="soft empty">No stage matches.</p>}
          >
            {FAMILIES.map((stages) => (
              <MenuSection key={stages[0].family}>
                <Header className="soft small">{stages[0].family}</Header>
                {stages.map(({ name, title, help, family }) => (
                  <MenuItem
                    key={name}
                    id={name}
                    className="menu-item"
                    textValue={`${name} ${title} ${family} ${help}`}
                    onAction={() => onAdd(name)}
                  >
                    <div>
                      <b>{title}</b> <span className="soft small">{name}</span>
                      <div className="soft small">{help}</div>
                    </div>
                  </MenuItem>
                ))}
              </MenuSection>
            ))}
          </Menu>
        </Autocomplete>
      </Popover>
    </MenuTrigger>
  );
}
