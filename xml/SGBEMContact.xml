<ServerManagerConfiguration>
  <!-- SGBEMStoredDomain supplies the defaults; vtkSMSGBEMStoredDomain.h explains why. Its name, a_default, sorts first,
       so this domain sets the default, while the panel still builds each widget from the property's other domain. -->
  <!-- ParaView's help pages omit inherited properties, so the base proxy declares no user settings. -->
  <ProxyGroup name="internal_filters">
    <SourceProxy name="SGBEMOutlineFilter">
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkDataSet"/>
          <DataType value="vtkCompositeDataSet"/>
        </DataTypeDomain>
        <Documentation>
          The geometry: line or surface cells in a plane z = constant, with a cell array of tags that name the edges.
          SGBEM Contact also takes solids: volume cells or closed surfaces, whose tags name the faces.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="InputTags" command="GetInputTags" information_only="1" label="Input Tags"
        panel_visibility="never" number_of_elements="1" default_values="">
        <Documentation>
          The tags that occur on the input's edges, separated by commas.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="StoredSetup" command="GetStoredSetup" information_only="1"
        si_class="vtkSIDataArrayProperty">
        <Documentation>
          The property values stored in the input's field arrays, as pairs of a property name and one element of its
          value.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="LastError" command="GetLastError" information_only="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The error message of the last update. It is empty if the update succeeded.
        </Documentation>
      </StringVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="filters">
    <SourceProxy name="SGBEMContact" class="vtkSGBEMContact" label="SGBEM Contact" base_proxygroup="internal_filters"
      base_proxyname="SGBEMOutlineFilter">
      <Documentation short_help="Solves the frictional contact of 2D and 3D bodies."
        long_help="Solves the frictional contact of 2D and 3D bodies.">
        Solves frictional contact between plane, axisymmetric or solid bodies by the boundary element method. The kinds
        of boundary condition are: fixed; ux, uy, uz, un (displacements); tx, ty, tz, pressure, shear (tractions); fx,
        fy, fz (total forces); offset (added to the contact gap); grip (edges or faces that move as one rigid piece);
        rotation, moment, and on solids rx, ry, rz, mx, my, mz (on grips and rigid bodies). A value is a formula in the
        time t, the coordinates, and the names of load curves.
      </Documentation>

      <OutputPort name="Boundary" index="0"/>
      <OutputPort name="Contact" index="1"/>
      <OutputPort name="History" index="2"/>
      <OutputPort name="Setup" index="3"/>

      <IntVectorProperty name="PickFor" label="Pick For" number_of_elements="1" default_values="0" animateable="0"
        state_ignored="1" no_custom_default="1" panel_visibility="never">
        <EnumerationDomain name="enum">
          <Entry text="Nothing" value="0"/>
          <Entry text="Boundary Conditions" value="1"/>
          <Entry text="Body Loads" value="2"/>
          <Entry text="Pivots" value="3"/>
          <Entry text="Contacts" value="4"/>
          <Entry text="Compliance Exponents" value="5"/>
          <Entry text="Bonds" value="6"/>
          <Entry text="Bond Strengths" value="7"/>
          <Entry text="Materials" value="8"/>
          <Entry text="Edge Names" value="9"/>
          <Entry text="Wear" value="10"/>
          <Entry text="Preloads" value="11"/>
          <Entry text="Thicknesses" value="12"/>
          <Entry text="Yield Strengths" value="13"/>
          <Entry text="Watched Tags" value="14"/>
        </EnumerationDomain>
        <Documentation>
          In the portable plugin's panel: while a table is chosen here, each click in the view adds a row to it. Apply
          ends that.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Summary" command="GetSummary" information_only="1"
        panel_visibility="default" panel_widget="sgbem_status" number_of_elements="1" default_values="">
        <Documentation>
          The number of elements and time steps, the run time and the estimated error of the last solve, and the
          points where the stress is singular.
        </Documentation>
        <Hints>
          <Widget type="multi_line"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="BoundaryConditions" label="Boundary Conditions" initial_string="BoundaryConditions"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, kind, value. The kinds are fixed (no value); ux, uy and un (the displacement along x, y or the
          outward normal); tx, ty, pressure and shear (tractions); fx and fy (a total force); offset (added to the gap
          on a contact tag); grip (no value: the edges move as one rigid piece, as if attached to a platen or a
          shaft); rotation and moment (on a grip or a rigid body). A value is a formula in the time t, the coordinates
          x and y, and the names of load curves, such as min(1, t/0.01). Edges without a row are traction-free.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Kind" first="fixed"
              choices="fixed ux uy un pressure shear tx ty fx fy grip rotation moment offset uz tz fz rx ry rz mx my mz"/>
            <ComponentLabel component="2" label="Value"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="LoadCurves" label="Load Curves" initial_string="LoadCurves"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: name, time, value. The rows with one name define a piecewise linear function of time, which is
          constant before its first point and after its last. Use the name in the formula of a load.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Name"/>
            <ComponentLabel component="1" label="Time"/>
            <ComponentLabel component="2" label="Value"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <IntVectorProperty name="FindContacts" label="Find Contacts" initial_string="FindContacts"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <BooleanDomain name="bool"/>
        <Documentation>
          Detects contact between edges that are not paired in the table Contacts. Any two bodies that touch form a
          contact pair, which uses Friction Coefficient and Normal Stiffness. Default: off.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="FrictionCoefficient" label="Friction Coefficient" initial_string="FrictionCoefficient"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The Coulomb friction coefficient of automatically detected pairs, and of rows of Contacts that leave it
          blank. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="NormalStiffness" label="Normal Stiffness" initial_string="NormalStiffness"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The contact pressure per unit penetration of automatically detected pairs, and of rows of Contacts that
          leave it blank. 0 means hard contact, with negligible penetration. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Contacts" label="Contacts" initial_string="Contacts"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="4" number_of_elements="4" default_values=" ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, friction coefficient, normal stiffness. Each row defines a contact pair. A blank cell
          defaults to the property Friction Coefficient or Normal Stiffness. To make a contact interface of a curve
          that two meshed surfaces share, pair its tag with itself.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Tag" holds="tag"/>
            <ComponentLabel component="2" label="Friction"/>
            <ComponentLabel component="3" label="Stiffness"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <IntVectorProperty name="PlaneModel" label="Plane Model" initial_string="PlaneModel"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <EnumerationDomain name="enum">
          <Entry text="Plane Strain" value="0"/>
          <Entry text="Plane Stress" value="1"/>
          <Entry text="Axisymmetric" value="2"/>
        </EnumerationDomain>
        <Documentation>
          Use Plane Strain for long bodies, and Plane Stress for thin plates; forces and energies are then per unit
          thickness. Axisymmetric revolves the section about the y axis; x is then the radius, and forces and energies
          are totals over the circumference. Default: Plane Strain.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="YoungsModulus" label="Young's Modulus" initial_string="YoungsModulus"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="210000"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Young's modulus of every body for which the table Materials gives none. Default: 210000.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="PoissonsRatio" label="Poisson's Ratio" initial_string="PoissonsRatio"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0.3"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Poisson's ratio of every body for which the table Materials gives none. Default: 0.3.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="RelaxationTime" label="Relaxation Time" initial_string="RelaxationTime"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The Kelvin-Voigt relaxation time of all bodies. 0 makes the bodies purely elastic. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Materials" label="Materials" initial_string="Materials"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: body, Young's modulus or the word rigid, Poisson's ratio. Select the body by any tag on it, or by
          its number, as in body:2.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Body" holds="body"/>
            <ComponentLabel component="1" label="E or rigid" choices="rigid"/>
            <ComponentLabel component="2" label="Poisson"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <DoubleVectorProperty name="Thickness" label="Thickness" initial_string="Thickness"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="1"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The thickness of the plane bodies that have no row in Thicknesses. Forces, moments and energies are totals
          over it. Default: 1.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Thicknesses" label="Thicknesses" initial_string="Thicknesses"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="2" number_of_elements="2" default_values=" ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: body, thickness. A pair acts over the smaller thickness of its two bodies.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Body" holds="body"/>
            <ComponentLabel component="1" label="Thickness"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="ComplianceExponents" label="Compliance Exponents" initial_string="ComplianceExponents"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table" panel_visibility="advanced"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, exponent. Gives that pair the contact law pressure = normal stiffness *
          penetration^exponent. The exponent must be at least 1. If it is above 1, the pair needs a non-zero normal
          stiffness.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Tag" holds="tag"/>
            <ComponentLabel component="2" label="Exponent"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Preloads" label="Preloads" initial_string="Preloads"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: contact tag, force, time. The tag gets the offset that makes its normal force rise evenly to that
          force at that time. The offset then stays, as on a tightened bolt. A blank time is 1.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Force"/>
            <ComponentLabel component="2" label="Time" first="1"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Bonds" label="Bonds" initial_string="Bonds"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="4" number_of_elements="4" default_values=" ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, normal stiffness, shear stiffness. Each row bonds two sets of edges. A stiffness is the
          traction per unit relative displacement. A blank stiffness makes the bond rigid in that direction. A shear
          stiffness of 0 lets the edges slide without separating.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Tag" holds="tag"/>
            <ComponentLabel component="2" label="Normal k"/>
            <ComponentLabel component="3" label="Shear k"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="BondStrengths" label="Bond Strengths" initial_string="BondStrengths"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="6" number_of_elements="6" default_values=" ; ; ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, strength, toughness, shear strength, shear toughness. Gives that bond a cohesive law. The
          bond starts to soften when its traction reaches the strength, and becomes an ordinary contact once it has
          dissipated the toughness (the fracture energy per unit area). Blank shear values default to the values for
          opening.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Tag" holds="tag"/>
            <ComponentLabel component="2" label="Strength"/>
            <ComponentLabel component="3" label="Toughness"/>
            <ComponentLabel component="4" label="Shear strength"/>
            <ComponentLabel component="5" label="Shear toughness"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="BodyLoads" label="Body Loads" initial_string="BodyLoads"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: body, kind, value. Select the body by any tag on it, by its number as in body:2, or by * for all
          elastic bodies. The kinds are bx and by (force per unit volume), spin (density times angular speed squared,
          for a centrifugal load), and expansion (free thermal strain). The value is a formula in the time t.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Body" holds="body" choices="*"/>
            <ComponentLabel component="1" label="Kind" choices="bx by bz spin expansion"/>
            <ComponentLabel component="2" label="Value"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Pivots" label="Pivots" initial_string="Pivots"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, x, y. Sets the reference point of the grip or rigid body that has the tag. Rotations and
          moments are taken about this point, and applied forces act at it. Without a row, the centroid is used.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="x"/>
            <ComponentLabel component="2" label="y"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="SolidPivots" label="Solid Pivots" initial_string="SolidPivots"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table" panel_visibility="advanced"
        number_of_elements_per_command="4" number_of_elements="4" default_values=" ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, x, y, z. Sets the reference point of the grip or rigid body that has the tag, in a solid model.
          Without a row, the centroid is used.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="x"/>
            <ComponentLabel component="2" label="y"/>
            <ComponentLabel component="3" label="z"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="EdgeNames" label="Edge Names" initial_string="EdgeNames"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: name, x, y. Adds the name as a tag to the edge nearest to the point (x, y). Where the edges of two
          bodies coincide, the edge of the body that contains the point is chosen.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Name" holds="name"/>
            <ComponentLabel component="1" label="x"/>
            <ComponentLabel component="2" label="y"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="FaceNames" label="Face Names" initial_string="FaceNames"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table" panel_visibility="advanced"
        number_of_elements_per_command="4" number_of_elements="4" default_values=" ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: name, x, y, z. Adds the name as a tag to the face of a solid that is nearest to the point. Where the
          faces of two bodies coincide, the face of the body that contains the point is chosen.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Name"/>
            <ComponentLabel component="1" label="x"/>
            <ComponentLabel component="2" label="y"/>
            <ComponentLabel component="3" label="z"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="TagArray" label="Tag Array" initial_string="TagArray"
        command="SetText" number_of_elements="1" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          The name of the cell array that contains the edge tags. If blank, the first that exists of Tag,
          gmsh:physical, CellEntityIds, object_id and ObjectId is used.
        </Documentation>
        <Hints>
          <PlaceholderText>automatic</PlaceholderText>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="BodyArray" label="Body Array" initial_string="BodyArray"
        command="SetText" number_of_elements="1" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          The name of the cell array that assigns each boundary loop to a body. If blank, the array Body is used if it
          exists. Otherwise the bodies are determined from the surface cells, or from the nesting of the loops.
        </Documentation>
        <Hints>
          <PlaceholderText>automatic</PlaceholderText>
        </Hints>
      </StringVectorProperty>

      <DoubleVectorProperty name="CornerAngle" label="Corner Angle" initial_string="CornerAngle"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="25"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          A point where the outline's direction changes by less than this angle, in degrees, is treated as part of a
          smooth curve, unless it is an isolated kink between straight lines. A point array named Corner overrides
          this rule. 0 uses the polygon as given. Default: 25.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="ErrorTolerance" label="Error Tolerance" initial_string="ErrorTolerance"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The target relative error, such as 0.005. If it is positive, the input defines only the geometry, and the
          filter refines the mesh and the time steps until the estimated error is below the target. With 0, the
          input's segments are the elements and nothing is refined. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="TimeLimit" label="Time Limit" initial_string="TimeLimit"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The number of seconds after which the solve stops, or 0 for no limit. With an Error Tolerance, the best
          complete answer is kept, and a warning gives its error. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="EndTime" label="End Time" initial_string="EndTime"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="1"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The time at which the analysis ends. It starts at time 0. Default: 1.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="NumberOfSteps" label="Number Of Steps" initial_string="NumberOfSteps"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="20"/>
        <IntRangeDomain name="range"/>
        <Documentation>
          The number of equal output steps from time 0 to End Time. Default: 20.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Sliding" label="Sliding" initial_string="Sliding"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <EnumerationDomain name="enum">
          <Entry text="Automatic" value="0"/>
          <Entry text="Small" value="1"/>
          <Entry text="Large" value="2"/>
        </EnumerationDomain>
        <Documentation>
          Small sliding pairs the contact points once, in the undeformed configuration. Large sliding pairs them in
          every step, so that bodies may roll, rotate and slide any distance. Automatic tries Small first, and
          restarts with Large if the motion is too large for it. Default: Automatic.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="InitialState" label="Initial State" initial_string="InitialState"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <EnumerationDomain name="enum">
          <Entry text="Unloaded" value="0"/>
          <Entry text="Equilibrium" value="1"/>
        </EnumerationDomain>
        <Documentation>
          The state at time 0. Unloaded starts without stress, and applies any loads of time 0 during the first step.
          Equilibrium starts from the elastic solution under those loads. Default: Unloaded.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="FrictionScheme" label="Friction Scheme" initial_string="FrictionScheme"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <EnumerationDomain name="enum">
          <Entry text="Implicit" value="0"/>
          <Entry text="Semi-Implicit" value="1"/>
        </EnumerationDomain>
        <Documentation>
          Implicit computes the Coulomb friction limit from the pressure of the current time step. Semi-Implicit, the
          scheme of Vodicka, Mantic and Roubicek (2017), uses the pressure of the previous step. Default: Implicit.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Solver" label="Solver" initial_string="Solver"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <EnumerationDomain name="enum">
          <Entry text="Automatic" value="0"/>
          <Entry text="MPRGP" value="1"/>
        </EnumerationDomain>
        <Documentation>
          Automatic is an active-set solver. MPRGP solves each step as a bound-constrained quadratic program, as in
          Vodicka, Mantic and Roubicek (2017), and is slower. Both give the same solution, unless high friction makes
          the solution of a step non-unique. Default: Automatic.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="AdaptiveSteps" label="Adaptive Steps" initial_string="AdaptiveSteps"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <BooleanDomain name="bool"/>
        <Documentation>
          Halves any time step whose energy residual exceeds Energy Tolerance. The History output then has a row for
          every accepted step. Default: off.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="EnergyTolerance" label="Energy Tolerance" initial_string="EnergyTolerance"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          A time step is halved repeatedly while its energy residual exceeds this value. 0 means a thousandth of the
          largest energy in a trial run with fixed steps. Default: 0.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="AdaptiveSteps" value="1"/>
        </Hints>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="MinimumStep" label="Minimum Step" initial_string="MinimumStep"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The shortest time step that adaptive halving may produce. 0 allows ten halvings. Default: 0.
        </Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="AdaptiveSteps" value="1"/>
        </Hints>
      </DoubleVectorProperty>

      <IntVectorProperty name="ListAllSteps" label="List All Steps" initial_string="ListAllSteps"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <BooleanDomain name="bool"/>
        <Documentation>
          The filter inserts time steps between the output times, for accuracy and to capture the peaks of the loads.
          This option lists those steps in the History output too. Default: off.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Wear" label="Wear" initial_string="Wear"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="2" number_of_elements="2" default_values=" ; " default_values_delimiter=";" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: contact tag, Archard coefficient. The wear depth is this coefficient times the pressure times the
          sliding distance.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Coefficient"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <DoubleVectorProperty name="WearScale" label="Wear Scale" initial_string="WearScale"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="1"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The number of real load cycles that one computed cycle represents. The wear in each step is multiplied by
          this factor. Default: 1.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="CyclePeriod" label="Cycle Period" initial_string="CyclePeriod"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The fatigue parameters Ruiz and SWT are evaluated over a time window of this length, which ends at the
          displayed time. 0 means the whole history up to that time. Changing this value does not cause a new solve.
          Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="WatchedTags" label="Watched Tags" initial_string="WatchedTags"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="1" number_of_elements="1" default_values=" " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag. The summary and the history give the highest von Mises stress and the highest tension on each
          tag, and Error Tolerance applies to them.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="YieldStrengths" label="Yield Strengths" initial_string="YieldStrengths"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="2" number_of_elements="2" default_values=" ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: body, yield strength. The summary and the history give the body's safety factor: the strength over
          its highest von Mises stress, away from singular points.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Body" holds="body"/>
            <ComponentLabel component="1" label="Strength"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="ReportFile" label="Report File" number_of_elements="1" default_values=""
        animateable="0" no_custom_default="1" panel_visibility="never">
        <FileListDomain name="files"/>
        <Documentation>
          In the portable plugin's panel: the HTML file that Save Report writes.
        </Documentation>
        <Hints>
          <AcceptAnyFile/>
          <BrowseLocalFileSystem/>
          <FileChooser extensions="html" file_description="Reports"/>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Query" command="AddQueryCell" clean_command="ClearQuery" repeat_command="1"
        number_of_elements_per_command="1" is_internal="1" panel_visibility="never">
        <Documentation>
          A question about the solution, which the Python package asks. It changes no output.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="Answer" command="GetAnswer" information_only="1" si_class="vtkSIDataArrayProperty"
        panel_visibility="never">
        <Documentation>
          The answer to Query. It can be read once.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="DeformationScale" label="Deformation Scale" initial_string="DeformationScale"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="1"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Magnifies the displacement and the wear depth in the output's point coordinates, but not in its arrays. In
          large sliding, rigid-body motion is not magnified. Changing this value does not cause a new solve. Default:
          1.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>
          The times of the output steps.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="LastWarnings" command="GetLastWarnings" information_only="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The warnings of the last solve, one per line.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="EstimatedError" command="GetEstimatedError" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          The relative error of the last solve. With ErrorTolerance, it is the worst measured error that the tolerance
          covers. Otherwise it is an estimate for the forces and the elastic displacements.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Errors" command="GetErrors" information_only="1" si_class="vtkSIDataArrayProperty">
        <Documentation>
          Rows of: a history column or an array of stress, and its relative error in the last solve.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="SolveCount" command="GetSolveCount" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          The number of solves that this filter has run.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="FactorisationCount" command="GetFactorisationCount" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          The number of times that this filter has assembled and factorised the matrices of a body.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Stopped" command="GetStopped" information_only="1" number_of_elements="1"
        default_values="0">
        <Documentation>
          1 if the last solve was stopped before it finished, and 0 otherwise.
        </Documentation>
      </IntVectorProperty>

      <Property name="SolveAgain" command="SolveAgain" panel_visibility="never">
        <Documentation>
          A command that makes the next update restart a stopped solve.
        </Documentation>
      </Property>

      <PropertyGroup label="Supports and Loads">
        <Property name="BoundaryConditions"/>
        <Property name="BodyLoads"/>
        <Property name="LoadCurves"/>
        <Property name="Pivots"/>
        <Property name="SolidPivots"/>
      </PropertyGroup>
      <PropertyGroup label="Contact">
        <Property name="FindContacts"/>
        <Property name="FrictionCoefficient"/>
        <Property name="NormalStiffness"/>
        <Property name="Sliding"/>
        <Property name="Contacts"/>
        <Property name="ComplianceExponents"/>
        <Property name="Preloads"/>
      </PropertyGroup>
      <PropertyGroup label="Bonds">
        <Property name="Bonds"/>
        <Property name="BondStrengths"/>
      </PropertyGroup>
      <PropertyGroup label="Materials">
        <Property name="PlaneModel"/>
        <Property name="YoungsModulus"/>
        <Property name="PoissonsRatio"/>
        <Property name="RelaxationTime"/>
        <Property name="Materials"/>
        <Property name="Thickness"/>
        <Property name="Thicknesses"/>
      </PropertyGroup>
      <PropertyGroup label="Edges">
        <Property name="EdgeNames"/>
        <Property name="FaceNames"/>
        <Property name="TagArray"/>
        <Property name="BodyArray"/>
        <Property name="CornerAngle"/>
      </PropertyGroup>
      <PropertyGroup label="Accuracy and Time">
        <Property name="ErrorTolerance"/>
        <Property name="TimeLimit"/>
        <Property name="EndTime"/>
        <Property name="NumberOfSteps"/>
        <Property name="InitialState"/>
        <Property name="FrictionScheme"/>
        <Property name="Solver"/>
        <Property name="AdaptiveSteps"/>
        <Property name="EnergyTolerance"/>
        <Property name="MinimumStep"/>
        <Property name="ListAllSteps"/>
      </PropertyGroup>
      <PropertyGroup label="Wear and Fatigue">
        <Property name="Wear"/>
        <Property name="WearScale"/>
        <Property name="CyclePeriod"/>
      </PropertyGroup>
      <PropertyGroup label="Results">
        <Property name="WatchedTags"/>
        <Property name="YieldStrengths"/>
        <Property name="DeformationScale"/>
        <Property name="ReportFile"/>
      </PropertyGroup>

      <Hints>
        <InitializationHelper class="vtkSMSGBEMInitializationHelper"/>
        <ShowInMenu category="SGBEM"/>
        <View type="XYChartView" port="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <!-- A hidden copy of the filter, from which the panel gets the set-up picture, tags and picked edges before Apply. -->
  <ProxyGroup name="internal_previews">
    <SourceProxy name="SGBEMPreview" class="vtkSGBEMContact" base_proxygroup="filters" base_proxyname="SGBEMContact">
      <StringVectorProperty name="TagChoices" command="GetTagChoices" information_only="1"
        si_class="vtkSIDataArrayProperty"/>
      <StringVectorProperty name="BodyChoices" command="GetBodyChoices" information_only="1"
        si_class="vtkSIDataArrayProperty"/>
      <DoubleVectorProperty name="PickPoint" command="SetPickPoint" number_of_elements="2" default_values="1e99 1e99"/>
      <StringVectorProperty name="PickedEdge" command="GetPickedEdge" information_only="1"
        si_class="vtkSIDataArrayProperty"/>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
