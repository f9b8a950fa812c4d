// A point's coordinates along a curve's axes. Needs vector.wgsl.
// Row k has coordinate k of every axis.
alias Axes = array<Point, DIM>;

fn along(axes: Axes, point: Point) -> Point {
  var turned: Point;
#for k < ${dim}
  turned = addScaled(turned, axes[${k}], point[${k >> 2}][${k & 3}]);
#endfor
  return turned;
}
