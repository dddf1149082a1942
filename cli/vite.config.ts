import { defineConfig } from "vite";

// One bundle with its libraries inside: it starts sooner, and so does each worker thread.
export default defineConfig({
  publicDir: false,
  ssr: { noExternal: true },
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/cli",
    rolldownOptions: {
      input: { main: "cli/main.ts", "trainer-thread": "workers/node/trainer-thread.ts" },
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
});
