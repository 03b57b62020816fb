// The server words what a log leaves open for a command line. Here it is asked in plain words.

interface OptionQuestion {
  question: string
  /** What to send, and what its button says. */
  choices: [value: string, label: string][]
  /** The label of a field for any other answer. */
  typed?: string
  /** The server's reason, without its advice on flags. */
  reason: string
}

const same = (values: string[]): OptionQuestion['choices'] => values.map((value) => [value, value])

/** The columns that a message lists, less any that is plainly the clock. */
function columnsIn(message: string): string[] {
  const [, list = ''] = /could be the wind: (.*)/.exec(message) ?? /its number: (.*)/.exec(message) ?? []
  const names = [...list.matchAll(/"([^"]+)"/g)].map(([, name = '']) => name)
  return [...new Set(names)].filter((name) => !/^(date|time|timestamp|date.?time)$/i.test(name))
}

/** A note or a warning, without its advice on flags: on the page, buttons do that. */
export function withoutFlags(text: string): string {
  return text.replace(/ \(--[^)]*\)/g, '').replace(/\. (?:[A-Z][^."]* )?--[a-z][^."]*\.$/, '.')
}

export function optionQuestion(option: string, message: string, siteZone: string): OptionQuestion {
  const reason = message
    .replace(/^--[a-z-]+: (.)/, (_, first: string) => first.toUpperCase())
    .replace(/\.\s[A-Z][^.]*\s--[a-z].*$/, '.')
    .replace(/--(?=[a-z])/g, 'the chosen ')
  const ask = (question: string, choices: OptionQuestion['choices'], typed?: string): OptionQuestion => ({
    question,
    choices,
    typed,
    reason,
  })
  switch (option) {
    case 'unit':
      return ask(
        'What unit is the wind in?',
        [...same(['mph', 'km/h', 'm/s']), ['kt', 'knots']],
        'Another unit',
      )
    case 'column':
      return ask(
        'Which column holds the gusts?',
        same(columnsIn(message)),
        'The column’s name, or its number',
      )
    case 'holds':
      return ask('What does the wind column hold?', [
        ['gust', 'Gusts'],
        ['mean', 'Mean speeds'],
      ])
    case 'scale':
      return ask(
        'How are the wind’s figures written?',
        [
          ['1', 'In whole units'],
          ['0.1', 'In tenths'],
        ],
        'Another number to multiply them by',
      )
    case 'time':
      return ask(
        'Which columns hold the date and time?',
        [],
        'Their numbers, from the year down, such as 1,2,3,4',
      )
    case 'date-order':
      return ask('How are the dates written?', [
        ['dmy', 'Day first'],
        ['mdy', 'Month first'],
        ['ymd', 'Year first'],
      ])
    case 'zone':
      return ask(
        'Which time zone is the log’s clock in?',
        same([...new Set([siteZone, 'UTC'])]),
        'Another, such as America/Chicago or UTC-6',
      )
    case 'interval':
      return ask(
        'How far apart are the rows?',
        same(['1 s', '3 s', '1 min', '10 min']),
        'Another time, such as 250 ms',
      )
    default:
      return ask(
        `Which ${option}?`,
        same(/one of: (.*)\.$/.exec(message)?.[1]?.split(', ') ?? []),
        `The name of the ${option}`,
      )
  }
}
