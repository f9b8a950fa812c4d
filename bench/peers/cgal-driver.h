// What CGAL's drivers share. See bench/node/peers.mjs for the arguments and the output.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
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
// A detector may reorder its input, so each point carries its index.
using Record = std::tuple<Kernel::Point_3, Kernel::Vector_3, std::size_t>;
using Records = std::vector<Record>;
using Position = CGAL::Nth_of_tuple_property_map<0, Record>;
using Normal = CGAL::Nth_of_tuple_property_map<1, Record>;

struct Shape {
  Kernel::Vector_3 normal;
  std::vector<std::size_t> members;
};

template <class Work> double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

inline Records readRecords(const char* path) {
  Records records;
  std::ifstream input(path, std::ios::binary);
  for (double p[3]; input.read(reinterpret_cast<char*>(p), sizeof p);) {
    records.emplace_back(Kernel::Point_3(p[0], p[1], p[2]), CGAL::NULL_VECTOR, records.size());
  }
  return records;
}

// Returns the time that it took.
inline double estimateNormals(Records& records, unsigned neighbours) {
  return milliseconds([&] {
    const auto maps = CGAL::parameters::point_map(Position()).normal_map(Normal());
    CGAL::pca_estimate_normals<CGAL::Parallel_if_available_tag>(records, neighbours, maps);
  });
}

inline void report(const char* path, const Records& records, const std::vector<Shape>& shapes, double normalsMs, double detectMs) {
  std::vector<std::int32_t> labels(records.size(), -1);
  std::int32_t label = 0;
  std::printf(R"({"version": "%s", "normalsMs": %f, "detectMs": %f, "normals": [)", CGAL_VERSION_STR, normalsMs, detectMs);
  for (const auto& [normal, members] : shapes) {
    for (const std::size_t at : members) labels[std::get<2>(records[at])] = label;
    const auto unit = normal / std::sqrt(normal.squared_length());
    std::printf("%s[%.17g, %.17g, %.17g]", label++ ? ", " : "", unit.x(), unit.y(), unit.z());
  }
  std::puts("]}");
  std::ofstream(path, std::ios::binary).write(reinterpret_cast<const char*>(labels.data()), 4 * labels.size());
}
