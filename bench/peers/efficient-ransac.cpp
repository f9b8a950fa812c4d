// CGAL's Efficient RANSAC, after its PCA normals. See bench/node/peers.mjs for the arguments and the output.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Shape_detection/Efficient_RANSAC.h>
#include <CGAL/pca_estimate_normals.h>
#include <CGAL/property_map.h>
#include <CGAL/version.h>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <tuple>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
// The detector reorders its input, so each point carries its index.
using Record = std::tuple<Kernel::Point_3, Kernel::Vector_3, std::size_t>;
using Position = CGAL::Nth_of_tuple_property_map<0, Record>;
using Normal = CGAL::Nth_of_tuple_property_map<1, Record>;
using Traits = CGAL::Shape_detection::Efficient_RANSAC_traits<Kernel, std::vector<Record>, Position, Normal>;
using Detector = CGAL::Shape_detection::Efficient_RANSAC<Traits>;
using Plane = CGAL::Shape_detection::Plane<Traits>;

constexpr unsigned NEIGHBOURS = 24;

template <class Work> double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

int main(int argc, char** argv) {
  if (argc != 5) return 2;
  std::vector<Record> records;
  std::ifstream input(argv[1], std::ios::binary);
  for (double p[3]; input.read(reinterpret_cast<char*>(p), sizeof p);) {
    records.emplace_back(Kernel::Point_3(p[0], p[1], p[2]), CGAL::NULL_VECTOR, records.size());
  }

  const double normalsMs = milliseconds([&] {
    const auto maps = CGAL::parameters::point_map(Position()).normal_map(Normal());
    CGAL::pca_estimate_normals<CGAL::Parallel_if_available_tag>(records, NEIGHBOURS, maps);
  });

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

  std::vector<std::int32_t> labels(records.size(), -1);
  std::int32_t label = 0;
  std::printf(R"({"version": "%s", "normalsMs": %f, "detectMs": %f, "normals": [)", CGAL_VERSION_STR, normalsMs, detectMs);
  for (const auto& shape : detector.shapes()) {
    for (const std::size_t at : shape->indices_of_assigned_points()) labels[std::get<2>(records[at])] = label;
    const auto normal = static_cast<const Plane&>(*shape).plane_normal();
    std::printf("%s[%.17g, %.17g, %.17g]", label++ ? ", " : "", normal.x(), normal.y(), normal.z());
  }
  std::puts("]}");
  std::ofstream(argv[2], std::ios::binary).write(reinterpret_cast<const char*>(labels.data()), 4 * labels.size());
}
