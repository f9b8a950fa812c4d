// Units of length by EPSG code. The lists come from the EPSG dataset, version 10.076, © IOGP.
import type { LengthUnit } from '../../../types.js';

const [METRE, FOOT, US_FOOT] = [9001, 9002, 9003];

const UNITS: Partial<Record<number, LengthUnit>> = {
  1025: { name: 'millimetre', metres: 0.001 },
  1033: { name: 'centimetre', metres: 0.01 },
  [METRE]: { name: 'metre', metres: 1 },
  [FOOT]: { name: 'foot', metres: 0.3048 },
  [US_FOOT]: { name: 'US survey foot', metres: 1200 / 3937 },
  9005: { name: "Clarke's foot", metres: 0.3047972654 },
  9036: { name: 'kilometre', metres: 1000 },
  9096: { name: 'yard', metres: 0.9144 },
};

// Projected and vertical systems that are not in metres. `a-b` is every code from a to b, and `a:b` every second one.
const IN_US_FEET = `
  2155 2194 2204 2225-2250 2254-2255 2257-2264 2267-2268 2271-2272 2274-2279 2283-2289 2870-2895
  2899-2900 2902-2908 2911-2912 2915-2920 2924-2930 2964-2968 3089:3091 3102 3363:3365 3404
  3417-3438 3441-3446 3451-3459 3485:3487 3490:3512 3515:3553 3560-3570 3582:3586 3598:3600
  3608:3632 3640:3642 3650:3654 3658:3664 3668:3674 3677 3680 3683 3686:3692 3696:3700 3728-3739
  3753-3760 3991-3992 4217 4399-4413 4418-4433 4438-4439 4455-4457 5623-5625 5646 5654-5655 5702
  6200-6202 6358-6360 6411:6413 6416:6438 6441:6479 6484:6492 6501:6507 6510 6517:6543 6549:6555
  6563:6565 6568 6572:6578 6582:6590 6593:6609 6612:6618 6625-6627 6633 6880 6923:6925 6966 6997
  7057-7070 7128 7132 7258:7370 7587-7645 8035-8036 8052-8053 8091:8093 8096:8172 8177 8180:8182
  8185 8189 8193 8197 8200:8210 8213 8216 8220 8224:8226 8380:8384 8387 8518-8529 8531:8533
  8534-8536 8538-8540 9748-9749 26729-26760 26766-26787 26791-26799 26801-26803 26811-26813
  26847-26870 32001-32003 32005-32031 32033-32058 32064-32067 32074-32077 32099 32164-32167
  32664-32667`;
const IN_FEET = `
  2222-2224 2251-2253 2256 2265-2266 2269-2270 2273 2280-2282 2867-2869 2896-2898 2901 2909-2910
  2913-2914 2921-2923 2992:2994 3080 3359:3361 3479:3483 3588:3590 3593 3605 3634:3636 3644:3648
  3656 3676 3679 3682 5588 5614 6128-6132 6141 6391 6405:6409 6494:6496 6499 6515 6545:6547
  6557:6561 6570 6785:6863 6868 6885:6887 7119-7127 8050-8051 8065-8068 8228 8312:8348 8897 20050`;
const IN_OTHER_UNITS = `
  2066 2136 2159-2160 2314 3139-3140 3167 3407 5472 5589 5754 22300 24100 24370-24374 24382 24571
  27291-27292 29371:29385 29871-29872 30200`;

function lists(list: string, code: number): boolean {
  return [...list.matchAll(/(\d+)([-:]?)(\d*)/g)].some(
    ([, first, kind, last]) =>
      code >= Number(first) &&
      code <= Number(last || first) &&
      (kind !== ':' || (code - Number(first)) % 2 === 0),
  );
}

export const unitByCode = (code = 0): LengthUnit | undefined => UNITS[code] && { ...UNITS[code] };

/** The unit of a projected or vertical system, unless it is a rare one or the system is newer than the lists. */
export function unitOfSystem(code = 0): LengthUnit | undefined {
  if (lists(IN_US_FEET, code)) return unitByCode(US_FOOT);
  if (lists(IN_FEET, code)) return unitByCode(FOOT);
  const known = lists('2000-9977 20000-32766', code) && !lists(IN_OTHER_UNITS, code);
  return known ? unitByCode(METRE) : undefined;
}

/** Gives a unit its usual name. Some writers call a unit a foot and give it the size 1: then the name is right. */
export function unitByName(name: string, metres: number): LengthUnit | undefined {
  if (!(metres > 0 && metres < Infinity)) return undefined;
  if (metres === 1 && /f(oo|ee)?t/i.test(name))
    return unitByCode(/us|survey/i.test(name) ? US_FOOT : FOOT);
  const usual = Object.values(UNITS).find(
    (unit) => unit && Math.abs(unit.metres / metres - 1) < 5e-7,
  );
  return { ...(usual ?? { name, metres }) };
}
