import { X } from "lucide-react";
import type { ReactNode } from "react";
import { Dialog, Heading, Modal, ModalOverlay } from "react-aria-components";
import "./modal.css";

interface Props {
  title: string;
  /** Without it, the box needs a `DialogTrigger` around it. With it, the box is open. */
  onClose?: () => void;
  children: (close: () => void) => ReactNode;
}

export function ModalBox({ title, onClose, children }: Props): ReactNode {
  return (
    <ModalOverlay className="veil" isDismissable {...(onClose && { isOpen: true, onOpenChange: onClose })}>
      <Modal className="modal">
        <Dialog>
          {({ close }) => (
            <div className="stack">
              <div className="row">
                <Heading slot="title" className="grow">
                  {title}
                </Heading>
                <button className="quiet icon" aria-label="Close" onClick={close}>
                  <X />
                </button>
              </div>
              {children(close)}
            </div>
          )}
        </Dialog>
      </Modal>
    </ModalOverlay>
  );
}
