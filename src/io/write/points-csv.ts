import { utf8, type ByteChunks } from './bytes.js';
import { axisNames, DISTANCE_FIELD, LABEL_FIELD, type LabelledPoints } from './labelled.js';

/** A row a point: its coordinates, in the fewest digits that read back exactly, and its label. */
export async function* encodePointsCsv(points: LabelledPoints): ByteChunks {
  const { dim } = points;
  yield utf8(
    `${[...axisNames(dim), LABEL_FIELD, ...(points.hasDistances ? [DISTANCE_FIELD] : [])].join(',')}\n`,
  );
  for await (const { positions, labels, distances } of points.read()) {
    let text = '';
    for (let i = 0, at = 0; i < labels.length; i++) {
      for (let k = 0; k < dim; k++) text += `${positions[at++]},`;
      // Seven digits are what an f32 holds.
      text += distances
        ? `${labels[i]},${Number(distances[i].toPrecision(7))}\n`
        : `${labels[i]}\n`;
    }
    yield utf8(text);
  }
}
