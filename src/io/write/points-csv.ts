import { utf8, type ByteChunks } from './bytes.js';
import { axisNames, LABEL_FIELD, type LabelledPoints } from './labelled.js';

/** A row a point: its coordinates, in the fewest digits that read back exactly, and its label. */
export async function* encodePointsCsv(points: LabelledPoints): ByteChunks {
  const { dim } = points;
  yield utf8(`${[...axisNames(dim), LABEL_FIELD].join(',')}\n`);
  for await (const { positions, labels } of points.read()) {
    let text = '';
    for (let i = 0, at = 0; i < labels.length; i++) {
      for (let k = 0; k < dim; k++) text += `${positions[at++]},`;
      text += `${labels[i]}\n`;
    }
    yield utf8(text);
  }
}
