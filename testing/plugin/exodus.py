"""Writes Exodus files for the tests."""

import netCDF4
import numpy as np


def write_exodus(path, points, blocks, side_sets):
    """Writes blocks of quadrilaterals, and named side sets of (element, side) pairs. All indices start at 1."""
    with netCDF4.Dataset(path, "w", format="NETCDF3_64BIT_OFFSET") as file:
        file.setncatts(
            {"api_version": np.float32(5.1), "version": np.float32(5.1), "title": "", "file_size": np.int32(1)}
        )
        file.floating_point_word_size = np.int32(8)
        sizes = {"len_string": 33, "len_name": 33, "time_step": None, "num_dim": 2, "num_nodes": len(points)}
        sizes |= {"num_elem": sum(map(len, blocks)), "num_el_blk": len(blocks), "num_side_sets": len(side_sets)}
        for name, size in sizes.items():
            file.createDimension(name, size)

        def add(name, dimensions, values, kind="i4"):
            for dimension, size in zip(dimensions, np.shape(values)):
                if dimension not in file.dimensions:
                    file.createDimension(dimension, size)
            file.createVariable(name, kind, dimensions)[:] = values
            return file[name]

        file.createVariable("time_whole", "f8", ["time_step"])
        add("coordx", ["num_nodes"], np.array(points)[:, 0], "f8")
        add("coordy", ["num_nodes"], np.array(points)[:, 1], "f8")
        for start, count, number in (("eb", "num_el_blk", len(blocks)), ("ss", "num_side_sets", len(side_sets))):
            add(f"{start}_status", [count], [1] * number)
            add(f"{start}_prop1", [count], range(1, number + 1)).setncattr("name", "ID")
        add("ss_names", ["num_side_sets", "len_name"], netCDF4.stringtochar(np.array(list(side_sets), "S33")), "S1")
        for k, cells in enumerate(blocks, 1):
            add(f"connect{k}", [f"num_el_in_blk{k}", f"num_nod_per_el{k}"], cells).elem_type = "QUAD4"
        for k, sides in enumerate(side_sets.values(), 1):
            add(f"elem_ss{k}", [f"num_side_ss{k}"], np.array(sides)[:, 0])
            add(f"side_ss{k}", [f"num_side_ss{k}"], np.array(sides)[:, 1])
