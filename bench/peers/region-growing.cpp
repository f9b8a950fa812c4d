// CGAL's region growing, after its PCA normals, from the flattest seeds first.
#include "cgal-driver.h"
#if CGAL_VERSION_NR >= 1050600000
#error "This driver is written for the region growing of CGAL 5.5, whose interface 5.6 replaced."
#endif
#include <CGAL/Shape_detection/Region_growing/Region_growing.h>
#include <CGAL/Shape_detection/Region_growing/Region_growing_on_point_set.h>
#include <CGAL/linear_least_squares_fitting_3.h>

namespace PointSet = CGAL::Shape_detection::Point_set;
using Neighbours = PointSet::K_neighbor_query<Kernel, Records, Position>;
using Region = PointSet::Least_squares_plane_fit_region<Kernel, Records, Position, Normal>;
using Sorting = PointSet::Least_squares_plane_fit_sorting<Kernel, Records, Neighbours, Position>;
using Grower = CGAL::Shape_detection::Region_growing<Records, Neighbours, Region, Sorting::Seed_map>;

// CGAL's defaults.
constexpr unsigned NEIGHBOURS = 12;
constexpr double DEGREES = 25;

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  Records records = readRecords(argv[1]);
  const double normalsMs = estimateNormals(records, NEIGHBOURS);

  std::vector<std::vector<std::size_t>> regions;
  const double detectMs = milliseconds([&] {
    Neighbours neighbours(records, NEIGHBOURS);
    Region region(records, std::stod(argv[3]), DEGREES, std::stoul(argv[4]));
    Sorting sorting(records, neighbours);
    sorting.sort();
    Grower(records, neighbours, region, sorting.seed_map()).detect(std::back_inserter(regions));
  });

  // A region comes without its plane, which only the scoring needs.
  std::vector<Shape> shapes;
  for (const auto& members : regions) {
    std::vector<Kernel::Point_3> points;
    for (const std::size_t at : members) points.push_back(std::get<0>(records[at]));
    Kernel::Plane_3 plane;
    CGAL::linear_least_squares_fitting_3(points.begin(), points.end(), plane, CGAL::Dimension_tag<0>());
    shapes.push_back({plane.orthogonal_vector(), members});
  }
  report(argv[2], records, shapes, normalsMs, detectMs);
}
