import { expose } from "comlink";
import { Trainer } from "../trainer.ts";
import { holdLifeline } from "./lifeline.ts";

holdLifeline();
expose(new Trainer());
