import { Component, type ReactNode } from "react";
import { toFault, type Fault } from "../../src/base/problem.ts";
import { FaultNotice } from "../ui/Notice.tsx";

interface Props {
  /** The boundary tries its children again whenever this changes. */
  subject: unknown;
  fallback?: ReactNode;
  children: ReactNode;
}

interface State {
  subject: unknown;
  fault: Fault | null;
}

/** Keeps a bug in drawing one cell from taking the notebook with it. */
export class Boundary extends Component<Props, State> {
  override state: State = { subject: this.props.subject, fault: null };

  static getDerivedStateFromError(error: unknown): Partial<State> {
    return { fault: toFault(error) };
  }

  static getDerivedStateFromProps({ subject }: Props, state: State): State | null {
    return subject === state.subject ? null : { subject, fault: null };
  }

  override render(): ReactNode {
    if (!this.state.fault) return this.props.children;
    return (
      <>
        <FaultNotice fault={this.state.fault} onFix={() => {}} />
        {this.props.fallback}
      </>
    );
  }
}
