// Example frames, with the speed in m/s and the direction that each stands for. A null speed is a fault.
const loop = (head: string, crc: string) => Buffer.from(`${head.padEnd(190, '0')}0A0D${crc}`, 'hex')
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex')
const line = (text: string) => Buffer.from(`${text}\r\n`, 'latin1')
const gill = (body: string, sum: string) => line(`\x02${body}\x03${sum}`)

type Row = [Buffer, number | null, number?, number?]

const group = (protocol: string, rows: Row[], more = {}) =>
  rows.map(([bytes, mps, directionDeg, gustMps]) => ({
    title: `${protocol} ${JSON.stringify(bytes.toString(/modbus|davis|t24/.test(protocol) ? 'hex' : 'latin1').slice(0, 50))}`,
    protocol,
    bytes,
    mps,
    directionDeg,
    gustMps,
    checksummed: true,
    ...more,
  }))

const station = (protocol: string, payload: object, ...values: [number, number?, number?]) =>
  group(protocol, [[line(JSON.stringify(payload)), ...values]], { checksummed: false, isJson: true })

export const FRAMES = [
  ...group('nmea', [
    [line('$WIMWV,247,R,012.6,M,A*3A'), 12.6, 247],
    [line('$IIMWV,031.5,R,27.0,N,A*0F'), 13.89, 31.5],
    [line('$WIMWV,180,T,54.0,K,A*06'), 15, 180],
    [line('$WIMWV,090,R,40.0,S,A*1D'), 17.882, 90],
    [line('$WIMWV,,R,0.0,M,A*0E'), 0],
    [line('$WIMWV,,R,,M,V*37'), null],
    [line('$WIMWV,247,R,003.0,M,V*2B'), null],
    [line('$WIMWV,247,R,,M,A*11'), null],
    [line('$07MWV,201.4,R,18.00,N*59'), 9.26, 201.4],
    [line('$IIMWV,305,R,011.25,M,00*50'), 11.25, 305],
    [line('$WIMWD,262.0,T,260.5,M,29.2,N,15.0,M*50'), 15, 262],
    [line('$IIMWD,,,,,18.00,N,,M*7A'), 9.26],
    [line('$WIMDA,29.80,I,1.0091,B,17.5,C,,,,,,,215.0,T,213.5,M,23.3,N,12.0,M*21'), 12, 215],
    [line('$IIVWR,040.0,L,,,11.5,M,,*63'), 11.5, 320],
    [line('\\s:stage1,c:1781000000*66\\$WIMWV,247,R,012.6,M,A*3A'), 12.6, 247],
  ]),
  ...group('gill', [
    [gill('Q,247,012.63,M,00,', '19'), 12.63, 247],
    [gill('Q,090,040.00,P,00,', '0E'), 17.882, 90],
    [gill('Q,090,027.00,N,00,', '11'), 13.89, 90],
    [gill('Q,,000.02,M,00,', '2C'), 0.02],
    [gill('A,312,018.40,M,60,', '05'), 18.4, 312],
    [gill('A,312,018.40,M,+341.20,+016.10,60,', '07'), 18.4, 312],
    [gill('Q,+006.00,-008.00,M,00,', '38'), 10, 233.1],
    [gill('Q,,,M,01,', '31'), null],
    [gill('Q,999,999.99,M,02,', '1C'), null],
  ]),
  ...group(
    'vaisala',
    [
      [line('0R1,Dn=231D,Dm=247D,Dx=262D,Sn=8.1M,Sm=11.4M,Sx=15.2M'), 11.4, 247, 15.2],
      [line('0R0,Dm=090D,Sm=25.0S,Ta=18.2C,Pa=1004.1H'), 11.176, 90],
      [line('0R1,Dn=231#,Dm=247#,Dx=262#,Sn=8.1#,Sm=11.4#,Sx=15.2#'), null],
      [line('0R1,Dm=247#,Sm=0.0M'), 0],
    ],
    { checksummed: false },
  ),
  ...group('vaisala', [
    [line('0r1,Dm=247D,Sm=11.4M,Sx=15.2MJJo'), 11.4, 247, 15.2],
    [line('0r1,Sm=31.0M@P\x7f'), 31],
  ]),
  ...group('young', [
    [Buffer.from('0 012.6 247 00*0A\r'), 12.6, 247],
    [Buffer.from('0 000.0 000 04*0A\r'), null],
  ]),
  ...group('modbus', [
    [hex('01 03 02 00 7E 38 64'), 12.6],
    [hex('02 03 02 01 0D 3C 11'), 26.9],
    [hex('01 03 02 00 00 B8 44'), 0],
    [hex('01 83 02 C0 F1'), null],
  ]),
  ...group('modbus', [[hex('01 04 04 41 48 00 00 6F AE'), 12.5]], {
    settings: { function: 4, float: 'high-first' },
  }),
  ...group('modbus', [[hex('01 03 04 00 00 41 48 CA 55'), 12.5]], { settings: { float: 'low-first' } }),
  ...group(
    'modbus-tcp',
    [
      [hex('00 01 00 00 00 05 01 03 02 00 7E'), 12.6],
      [hex('00 01 00 00 00 03 01 83 0B'), null],
    ],
    { checksummed: false },
  ),
  ...group(
    't24',
    [
      [hex('0B 0B 01 23 1A 2C 1C 04 41 8A 00 00 EA 64 93 AE'), 17.25, undefined, 17.25],
      [hex('0B 0B 01 A3 1A 2C 00 04 00 00 00 00 EA 64 AD FB'), null],
      [hex('0B 0B 01 23 1A 2C 02 04 00 00 00 00 EA 64 85 E0'), null],
    ],
    { settings: { pick: '1A2B' } },
  ),
  ...group(
    't24',
    [
      [Buffer.from('1A2C=17.250,100,0,0\r'), 17.25, undefined, 17.25],
      [Buffer.from('1A2C=0.000,100,0,1\r'), null],
    ],
    { settings: { pick: '1A2B' }, checksummed: false },
  ),
  ...group('nmea', [
    [line('$WIXDR,A,190,D,0,A,200,D,1,A,210,D,2,S,6.0,M,0,S,11.0,M,1,S,17.5,M,2*59'), 11, 200, 17.5],
  ]),
  ...station(
    'tempest',
    { serial_number: 'ST-1', type: 'rapid_wind', ob: [1781000000, 12.6, 247] },
    12.6,
    247,
  ),
  ...station(
    'tempest',
    { serial_number: 'ST-1', type: 'obs_st', obs: [[1781000000, 4, 11, 17.5, 200]] },
    11,
    200,
    17.5,
  ),
  ...station(
    'weatherlink',
    {
      data: {
        conditions: [
          {
            data_structure_type: 1,
            txid: 1,
            wind_speed_last: 25,
            wind_dir_last: 90,
            wind_speed_hi_last_2_min: 40,
            rx_state: 0,
          },
        ],
      },
    },
    11.176,
    90,
    17.882,
  ),
  ...station(
    'weatherlink',
    { conditions: [{ data_structure_type: 1, txid: 1, wind_speed_last: 25 }] },
    11.176,
  ),
  ...station(
    'ecowitt',
    { dateutc: 'now', windspeedmph: '25.0', windgustmph: '40.0', winddir: '90' },
    11.176,
    90,
    17.882,
  ),
  ...station(
    'ecowitt',
    {
      common_list: [
        { id: '0x0B', val: '36.0 km/h' },
        { id: '0x0C', val: '54.0 km/h' },
      ],
    },
    10,
    undefined,
    15,
  ),
  ...station(
    'signalk',
    { updates: [{ values: [{ path: 'environment.wind.speedApparent', value: 12.6 }] }] },
    12.6,
  ),
  ...group('davis', [
    [loop('4C4F4F00000000000000000000001C13F7', 'EBF2'), 12.517, 247],
    [loop('4C4F4F00010000000000000000001FFF6801C200DD002600FA', 'A65A'), 13.858, 360],
    [loop('4C4F4F0000000000000000000000FFFFFF7F', '952F'), null],
  ]),
]

export const mph = (mps: number) => mps / 0.44704

/** Adds NMEA's checksum, worked out apart from the code under test. */
export const sentence = (body: string) =>
  `$${body}*${[...Buffer.from(body)]
    .reduce((a, b) => a ^ b)
    .toString(16)
    .padStart(2, '0')}\r\n`
