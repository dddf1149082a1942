import { CircleAlert, Info, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Fault, Fix } from "../../src/base/problem.ts";

const ICONS = { plain: Info, warning: TriangleAlert, error: CircleAlert };

interface Props {
  tone?: keyof typeof ICONS;
  children: ReactNode;
  buttons?: ReactNode;
}

export function Notice({ tone = "plain", children, buttons }: Props): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className={`notice ${tone}`} role={tone === "error" ? "alert" : "note"}>
      <div className="words">
        <Icon />
        <span>{children}</span>
      </div>
      {buttons}
    </div>
  );
}

interface FaultProps {
  fault: Fault;
  tone?: keyof typeof ICONS;
  onFix: (fix: Fix) => void;
}

export function FaultNotice({ fault, tone = "error", onFix }: FaultProps): ReactNode {
  const buttons = fault.fixes?.map((fix) => (
    <button key={fix.label} className="fix" onClick={() => onFix(fix)}>
      <span className="clip">{fix.label}</span>
    </button>
  ));
  return (
    <Notice tone={tone} buttons={buttons}>
      <b>
        {fault.stage !== undefined && `${fault.stage} · `}
        {fault.message}
      </b>{" "}
      {fault.advice}
    </Notice>
  );
}
