import type { ReactNode } from "react";
import Markdown, { type Components } from "react-markdown";
import remarkGfm from "remark-gfm";

const PLUGINS = [remarkGfm];
const INLINE_PICTURE = /^data:image\/(png|jpeg|gif|webp);base64,/;

/** Only addresses that a click may follow, and pictures that are inside the text. Loading any other would tell its host. */
function safeAddress(address: string, attribute: string): string | undefined {
  return (attribute === "src" ? INLINE_PICTURE : /^(https?|mailto):/i).test(address) ? address : undefined;
}

const COMPONENTS: Components = {
  img: ({ src, alt }) =>
    src ? <img src={src} alt={alt} /> : <span className="soft">[{alt || "Picture"}: not loaded]</span>,
  a: ({ href, children }) => (
    <a href={href} target="_blank" rel="noreferrer noopener">
      {children}
    </a>
  ),
};

/** Markdown as React elements. Raw HTML in it stays text. */
export function Prose({ text }: { text: string }): ReactNode {
  return (
    <Markdown remarkPlugins={PLUGINS} urlTransform={safeAddress} components={COMPONENTS}>
      {text}
    </Markdown>
  );
}
