#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace sgbem::gmsh {

/// Reads the values of a .msh file in turn, as text or as binary. Each method throws if the value is not there.
class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : bytes_(bytes), rest_(bytes) {}

  /// The name of the next section, such as "Nodes", or nothing at the end of the file. Its values are read as text.
  std::string_view open_section();

  /// If it `was_read`, nothing else may come before its end.
  void close_section(bool was_read);

  /// The rest of the present line.
  std::string_view line();

  /// Reads the 1 that tells the order of the bytes. `size_bytes` is the size of a count.
  void learn_binary(int size_bytes);

  /// From here to the end of the section, the values are binary if the file is.
  void use_binary() { binary_ = size_bytes_ > 0; }
  bool is_binary() const { return binary_; }

  double real();
  std::int64_t integer();  ///< an int
  std::int64_t size();     ///< a size_t

  /// Throws unless the file has room for so many more values. That keeps a false count from taking memory or time.
  int fitting(std::int64_t number) const;

  [[noreturn]] void refuse(const std::string& what) const;

 private:
  std::string_view take(size_t bytes);
  double word();

  std::string_view bytes_;
  std::string_view rest_;
  std::string section_;
  int size_bytes_ = 0;
  std::endian order_ = std::endian::little;
  bool binary_ = false;
};

}  // namespace sgbem::gmsh
