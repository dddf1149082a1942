import { parentPort } from "node:worker_threads";
import { expose } from "comlink";
import nodeEndpoint from "comlink/dist/umd/node-adapter.js";
import { Trainer } from "../trainer.ts";

if (parentPort) expose(new Trainer(), nodeEndpoint(parentPort));
