// The command is bundled with its libraries, which halves the server's start-up time and saves a tenth of its memory.
import { defineConfig } from 'vite'

export default defineConfig({
  // Those left outside are native code, or are loaded rarely.
  ssr: {
    noExternal: true,
    external: ['serialport', '@serialport/parser-readline', 'nodemailer', 'prom-client'],
  },
  build: {
    ssr: true,
    outDir: '../dist/cli',
    emptyOutDir: false,
    target: 'node20',
    license: { fileName: 'chunks/library-licences.txt' },
    rolldownOptions: {
      input: {
        main: 'main.ts',
        'chunks/store-thread': '../record/store/thread.ts',
        'chunks/record-thread': '../record/reports/thread.ts',
        'chunks/upload-thread': 'upload-thread.ts',
      },
      // Parts that fastify loads only for JSON Schema routes, injected requests and logging, none of which is used.
      external: [
        '@fastify/ajv-compiler',
        '@fastify/fast-json-stringify-compiler',
        'light-my-request',
        'pino',
      ],
      output: {
        chunkFileNames: 'chunks/[name].js',
        // The names of functions and classes stay, so that a stack trace can be read. One character beyond ASCII doubles a file's size in memory.
        minify: { mangle: { toplevel: false, keepNames: true }, codegen: { asciiOnly: true } },
      },
    },
  },
})
