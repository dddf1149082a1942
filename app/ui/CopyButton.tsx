import { Check, Copy } from "lucide-react";
import { useState, type ReactNode } from "react";
import { showToast } from "../shell/shell-store.ts";

/** Gives whether the browser allowed it. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** It is off while there is no text. */
export function CopyButton({ text }: { text: string | undefined }): ReactNode {
  const [copied, setCopied] = useState<string>();
  const isCopied = text !== undefined && copied === text;
  async function copy(): Promise<void> {
    if (await copyText(text ?? "")) setCopied(text);
    else
      showToast({ text: "The browser does not let this page copy. Select the text, and copy it yourself." });
  }
  return (
    <button disabled={text === undefined} onClick={() => void copy()}>
      {isCopied ? <Check /> : <Copy />} {isCopied ? "Copied" : "Copy"}
    </button>
  );
}
