// The flags that describe a sensor, shared by every command that reads one.
import { InvalidArgumentError, Option, type Command } from 'commander'
import { InputError } from '../core/errors.ts'
import { PROTOCOL_NAMES } from '../device/protocols/index.ts'
import type { SensorOptions } from '../device/settings.ts'
import { numberOption, quantityOption, unitOption } from './options.ts'

function protocolOption(text: string): string {
  if (PROTOCOL_NAMES.includes(text.toLowerCase())) return text.toLowerCase()
  throw new InvalidArgumentError(`Expected one of: ${PROTOCOL_NAMES.join(', ')}.`)
}

/** Left to itself, commander keeps the last of two and drops the first. */
export function onlyOnce<T>(parse: (text: string) => T): (text: string, previous: T | undefined) => T {
  return (text, previous) => {
    if (previous === undefined) return parse(text)
    throw new InputError(
      'A sensor option is given twice. For several sensors, give each a source in the site file.',
    )
  }
}

function sensorOptions(): Option[] {
  const whole = { whole: true }
  return [
    new Option('--protocol <name>', `${PROTOCOL_NAMES.join(', ')} (auto)`).argParser(protocolOption),
    new Option('--unit <unit>', 'mph, km/h, m/s or kt, where the sensor does not say').argParser(unitOption),
    new Option('--baud <rate>', 'found by listening if left out').argParser(
      numberOption(300, 921_600, whole),
    ),
    new Option('--parity <parity>', 'of the serial line (none)').choices(['none', 'even', 'odd']),
    new Option('--pick <name>', "one sensor, where a source carries several; for t24, the mean's tag"),
    new Option('--field <path>', 'where the speed is in JSON, such as object.wind.speed'),
    new Option('--gust-field <path>', 'where the gust is in JSON'),
    new Option('--direction-field <path>', 'where the direction is in JSON'),
    new Option('--address <address>', "a polled sensor's address (Modbus: 1 or 2; Vaisala: 0)"),
    new Option('--register <n>', 'the Modbus register of the speed (0)').argParser(
      numberOption(0, 65_535, whole),
    ),
    new Option('--scale <n>', 'm/s, or --unit, per Modbus count (0.1)').argParser(numberOption(0.0001, 100)),
    new Option(
      '--function <n>',
      'Modbus: 3 for holding registers (the default), 4 for input registers',
    ).argParser(numberOption(3, 4, whole)),
    new Option('--float <order>', 'Modbus: the speed is a float in two registers').choices([
      'high-first',
      'low-first',
    ]),
    new Option('--poll <duration>', 'between Modbus or HTTP requests, such as 500ms').argParser(
      quantityOption('duration'),
    ),
    new Option('--gust-window <duration>', 'as set in a t24 sensor, such as 3s').argParser(
      quantityOption('duration'),
    ),
  ]
}

/** They give a `SensorOptions`. */
export function addSensorOptions(command: Command): Command {
  for (const option of sensorOptions()) {
    const parse = option.parseArg?.bind(option) ?? String
    command.addOption(option.argParser(onlyOnce((text) => parse(text, undefined))).helpGroup('Sensor:'))
  }
  return command
}

export function givenSensorFlag(flags: SensorOptions): string | undefined {
  return sensorOptions().find((option) => option.attributeName() in flags)?.long
}
