import fc from 'fast-check'

fc.configureGlobal({ seed: 20140613, numRuns: 200 })
