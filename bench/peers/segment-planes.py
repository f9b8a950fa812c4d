"""Open3D's usual loop: segment a plane, remove it, repeat. See bench/node/peers.mjs for the arguments and the output."""
import json
import sys
import time

import numpy
import open3d

ITERATIONS = 1000
# Dense clutter can fill slab after slab.
MOST_PLANES = 200

points_path, labels_path, distance, least = sys.argv[1], sys.argv[2], float(sys.argv[3]), int(sys.argv[4])
points = numpy.fromfile(points_path).reshape(-1, 3)
rest = open3d.geometry.PointCloud(open3d.utility.Vector3dVector(points))
rows = numpy.arange(len(points))
labels = numpy.full(len(points), -1, numpy.int32)
normals = []
open3d.utility.random.seed(0)

start = time.perf_counter()
while len(rows) >= least and len(normals) < MOST_PLANES:
    equation, inliers = rest.segment_plane(distance, 3, ITERATIONS)
    if len(inliers) < least:
        break
    labels[rows[inliers]] = len(normals)
    normals.append(list(equation[:3]))
    rows = numpy.delete(rows, inliers)
    rest = rest.select_by_index(inliers, invert=True)
elapsed = time.perf_counter() - start

labels.tofile(labels_path)
print(json.dumps({"version": open3d.__version__, "detectMs": 1000 * elapsed, "normals": normals}))
