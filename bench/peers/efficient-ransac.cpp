// CGAL's Efficient RANSAC, after its PCA normals.
#include "cgal-driver.h"
#include <CGAL/Shape_detection/Efficient_RANSAC.h>

using Traits = CGAL::Shape_detection::Efficient_RANSAC_traits<Kernel, Records, Position, Normal>;
using Detector = CGAL::Shape_detection::Efficient_RANSAC<Traits>;
using Plane = CGAL::Shape_detection::Plane<Traits>;

constexpr unsigned NEIGHBOURS = 24;

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  Records records = readRecords(argv[1]);
  const double normalsMs = estimateNormals(records, NEIGHBOURS);

  CGAL::get_default_random() = CGAL::Random(0);
  Detector detector;
  const double detectMs = milliseconds([&] {
    Detector::Parameters parameters;
    parameters.epsilon = std::stod(argv[3]);
    parameters.min_points = std::stoul(argv[4]);
    detector.set_input(records);
    detector.add_shape_factory<Plane>();
    detector.detect(parameters);
  });

  std::vector<Shape> shapes;
  for (const auto& shape : detector.shapes()) {
    shapes.push_back({static_cast<const Plane&>(*shape).plane_normal(), shape->indices_of_assigned_points()});
  }
  report(argv[2], records, shapes, normalsMs, detectMs);
}
