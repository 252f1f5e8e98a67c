#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace sgbem::gmsh {

/// Reads the values of a .msh file sequentially, as text or binary. Each method throws if its value is missing.
class Cursor {
 public:
  explicit Cursor(std::string_view bytes) : bytes_(bytes), rest_(bytes) {}
  /// Advances to the next section, in text mode. Returns its name, such as "Nodes", or "" at the end of the file.
  std::string_view open_section();
  /// Advances past the section's end marker. If `was_read`, throws if unread values precede the marker.
  void close_section(bool was_read);
  /// Reads the rest of the current line.
  std::string_view line();
  /// Reads the integer 1 that reveals a binary file's byte order. `size_bytes` is the file's sizeof(size_t).
  void read_byte_order(int size_bytes);
  /// Switches to binary mode until the end of the section, if the file is binary.
  void use_binary() { binary_ = size_bytes_ > 0; }
  bool is_binary() const { return binary_; }

  double real();
  std::int64_t integer();  ///< reads a value that the format declares as int
  std::int64_t size();     ///< reads a value that the format declares as size_t

  /// Returns `number`, or throws if fewer values can remain in the file. So a corrupt count costs no memory or time.
  int checked_count(std::int64_t number) const;

  [[noreturn]] void fail(const std::string& what) const;

 private:
  std::string_view take(size_t bytes);
  double read_text_number();

  std::string_view bytes_;
  std::string_view rest_;
  std::string section_;
  int size_bytes_ = 0;
  std::endian order_ = std::endian::little;
  bool binary_ = false;
};

}  // namespace sgbem::gmsh
