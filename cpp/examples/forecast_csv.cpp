// Forecasts a year of shares from a CSV of monthly amounts, such as the bundled us_energy.csv:
// a header, then a date and the amounts on each line.
#include <fstream>
#include <iostream>
#include <spherecast/spherecast.hpp>
#include <sstream>
#include <string>
#include <vector>

namespace sc = spherecast;

namespace {

sc::Matrix read_amounts(const std::string& path) {
  std::ifstream file(path);
  std::string line;
  if (!std::getline(file, line)) throw sc::InputError("cannot read " + path);

  std::vector<double> values;
  sc::Index rows = 0;
  sc::Index columns = 0;
  while (std::getline(file, line)) {
    std::istringstream cells(line.substr(line.find(',') + 1));
    for (std::string cell; std::getline(cells, cell, ',');) values.push_back(std::stod(cell));
    const auto count = static_cast<sc::Index>(values.size());
    if (++rows == 1) columns = count;
    if (count != rows * columns) throw sc::InputError("this line has other columns: " + line);
  }
  return Eigen::Map<const sc::Matrix>(values.data(), rows, columns);
}

void print_forecast(const char* name, const sc::FittedModel& model) {
  const sc::Matrix mean = model.forecast(12).mean;
  const sc::Matrix shares = sc::Composition().from_sphere(mean);
  const sc::Vector radius = sc::Uncertainty(model).radius(12, 95);
  const Eigen::IOFormat csv(15, Eigen::DontAlignCols, ",");
  for (sc::Index step = 0; step < shares.rows(); ++step) {
    std::cout << name << ',' << step + 1 << ',' << shares.row(step).format(csv) << ','
              << radius.row(step).format(csv) << '\n';
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw sc::InputError("usage: forecast_csv FILE");
  const sc::Observations series = sc::observe_amounts(read_amounts(argv[1]));

  const sc::Tpsar tpsar(series);
  for (const sc::Season& season : tpsar.decomposition().seasons) {
    std::cerr << "period " << season.period << '\n';
  }
  std::cerr << "model, step, shares, radius of the 95% region\n";
  print_forecast("TPSAR", tpsar);
  print_forecast("Auto", sc::Auto(series));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
