<ServerManagerConfiguration>
  <!-- Defaults are given by SGBEMStoredDomain, whose header says why. Its name sorts first, so that it has the first say
       and the panel still builds its widgets from the other domain. -->
  <!-- The help pages leave out inherited properties, so the base proxy has no settings. -->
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
          Lines or surface cells in a plane z = constant, with a cell array of tags.
        </Documentation>
      </InputProperty>

      <StringVectorProperty name="InputTags" command="GetInputTags" information_only="1" label="Input Tags"
        panel_visibility="never" number_of_elements="1" default_values="">
        <Documentation>
          The tags of the input's edges.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="StoredSetup" command="GetStoredSetup" information_only="1"
        si_class="vtkSIDataArrayProperty">
        <Documentation>
          The set-up that the input carries, as pairs of a property and one of its elements.
        </Documentation>
      </StringVectorProperty>

      <StringVectorProperty name="LastError" command="GetLastError" information_only="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The error of the last run, or an empty text.
        </Documentation>
      </StringVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="filters">
    <SourceProxy name="SGBEMContact" class="vtkSGBEMContact" label="SGBEM Contact" base_proxygroup="internal_filters"
      base_proxyname="SGBEMOutlineFilter">
      <Documentation short_help="Solves the frictional contact of 2D bodies."
        long_help="Solves the frictional contact of 2D bodies.">
        Kinds of boundary condition: fixed; ux, uy, un (displacements); tx, ty, pressure, shear (tractions); fx, fy
        (total forces); offset (added to a gap); grip (edges that move as one piece); rotation, moment (grips and
        rigid bodies). A value is a formula in t, x, y and load curves.
      </Documentation>

      <OutputPort name="Boundary" index="0"/>
      <OutputPort name="Contact" index="1"/>
      <OutputPort name="History" index="2"/>
      <OutputPort name="Setup" index="3"/>

      <StringVectorProperty name="Summary" command="GetSummary" information_only="1"
        panel_visibility="default" panel_widget="sgbem_status" number_of_elements="1" default_values="">
        <Documentation>
          The last solve's elements, steps, seconds and estimated error, and the places where the stress is singular.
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
          Rows of: tag, kind, value. The kinds are fixed (no value); ux, uy and un (the displacement along x, y or
          the outward normal); tx, ty, pressure and shear (tractions); fx and fy (a total force); offset (added to
          the gap of a contact tag); grip (no value: the edges move as one rigid piece, such as a platen or a shaft);
          rotation and moment (on a grip or a rigid body). A value is a formula in t, x, y and the
          names of load curves, such as min(1, t/0.01). Edges without a row are free.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Kind" first="fixed"
              choices="fixed ux uy un pressure shear tx ty fx fy grip rotation moment offset"/>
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
          Rows of: name, time, value. A curve is piecewise linear, and constant beyond its ends. Use its name in a
          formula.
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
          Lets all edges that no row of Contacts pairs come into contact, with Friction Coefficient and Normal
          Stiffness. Each two bodies that touch are a pair. Default: off.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="FrictionCoefficient" label="Friction Coefficient" initial_string="FrictionCoefficient"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Coulomb's coefficient, for found contacts and for rows of Contacts that leave it blank. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="NormalStiffness" label="Normal Stiffness" initial_string="NormalStiffness"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Pressure per penetration, for found contacts and for rows of Contacts that leave it blank. 0 makes the contact
          hard. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Contacts" label="Contacts" initial_string="Contacts"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="4" number_of_elements="4" default_values=" ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, friction coefficient, normal stiffness. A blank cell takes Friction Coefficient or
          Normal Stiffness. Pair a tag with itself to cut a curve that two surfaces share.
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
          Plane strain suits long bodies, and plane stress thin plates. Forces and energies are per unit thickness.
          Axisymmetric turns the section about the y axis; x is the radius, and forces are totals all round.
          Default: Plane Strain.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="YoungsModulus" label="Young's Modulus" initial_string="YoungsModulus"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="210000"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          For bodies that Materials leaves out. Default: 210000.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="PoissonsRatio" label="Poisson's Ratio" initial_string="PoissonsRatio"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0.3"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          For bodies that Materials leaves out. Default: 0.3.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="RelaxationTime" label="Relaxation Time" initial_string="RelaxationTime"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The Kelvin-Voigt relaxation time of all bodies. 0 makes them elastic. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Materials" label="Materials" initial_string="Materials"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, Young's modulus or the word rigid, Poisson's ratio. A row sets the body that has the tag;
          body:2 names a body by its number.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Body" holds="body"/>
            <ComponentLabel component="1" label="E or rigid" choices="rigid"/>
            <ComponentLabel component="2" label="Poisson"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="ComplianceExponents" label="Compliance Exponents" initial_string="ComplianceExponents"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table" panel_visibility="advanced"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, exponent. The pressure of that pair is its normal stiffness times the penetration to this
          power. The exponent is at least 1, and above 1 the pair needs a stiffness.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="Tag" holds="tag"/>
            <ComponentLabel component="2" label="Exponent"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="Bonds" label="Bonds" initial_string="Bonds"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="4" number_of_elements="4" default_values=" ; ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, tag, normal stiffness, shear stiffness. The edges are glued. A blank stiffness is perfect in that
          direction, and a shear stiffness of 0 lets the bond slide.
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
          Rows of: tag, tag, strength, toughness, shear strength, shear toughness. That bond softens from its strength,
          and is a contact once it has dissipated its toughness, an energy per area. Blank shear values equal the others.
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
          Rows of: body, kind, value. The body is a tag on it, body:2, or * for all elastic ones. bx and by are forces per
          volume, spin is the density times the square of the angular speed, and expansion is the free strain of
          heating. The value is a formula in t.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Body" holds="body" choices="*"/>
            <ComponentLabel component="1" label="Kind" choices="bx by spin expansion"/>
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
          Rows of: tag, x, y. The point about which that grip or rigid body turns, and where its forces act. Without a
          row it is the centroid.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="tag"/>
            <ComponentLabel component="1" label="x"/>
            <ComponentLabel component="2" label="y"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="EdgeNames" label="Edge Names" initial_string="EdgeNames"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: name, x, y. The edge nearest to that point gets the name as a further tag. Of two edges that
          coincide, it is the one whose body contains the point.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Name" holds="name"/>
            <ComponentLabel component="1" label="x"/>
            <ComponentLabel component="2" label="y"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="TagArray" label="Tag Array" initial_string="TagArray"
        command="SetText" number_of_elements="1" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          The cell array that names the edges. Blank takes the first of Tag, gmsh:physical, CellEntityIds, object_id
          and ObjectId that exists.
        </Documentation>
        <Hints>
          <PlaceholderText>automatic</PlaceholderText>
        </Hints>
      </StringVectorProperty>

      <StringVectorProperty name="BodyArray" label="Body Array" initial_string="BodyArray"
        command="SetText" number_of_elements="1" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          The cell array that says which body a loop belongs to. Blank takes Body if it exists, and else surface
          cells or nesting decide.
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
          A smaller turn between segments, in degrees, is part of a smooth curve, except for a lone kink between straight
          runs. A point array Corner overrules it. 0 keeps the polygon. Default: 25.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="ErrorTolerance" label="Error Tolerance" initial_string="ErrorTolerance"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The relative error to reach, such as 0.005. The input is then only the shape: the filter chooses the mesh and
          divides the steps. 0 solves the input's own elements and steps. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="EndTime" label="End Time" initial_string="EndTime"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="1"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The last of the output times, which start at 0. Default: 1.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="NumberOfSteps" label="Number Of Steps" initial_string="NumberOfSteps"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="20"/>
        <IntRangeDomain name="range"/>
        <Documentation>
          The number of even steps from 0 to End Time. Default: 20.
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
          Small pairs the contact edges once, as they are drawn. Large pairs them at every step, so that bodies may
          roll, turn and slide any distance. Automatic is Small, but starts again as Large if the motion is not small.
          Default: Automatic.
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
          Unloaded starts from rest, and brings on the loads of time 0 in the first step. Equilibrium makes time 0
          the elastic state under those loads. Default: Unloaded.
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
          Implicit bounds friction by the step's own pressure. Semi-Implicit, the paper's scheme, uses the pressure
          of the step before. Default: Implicit.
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
          MPRGP solves the paper's bound-constrained quadratic program, and is slower. Both give the same answer, unless
          high friction leaves a step several.
          Default: Automatic.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="AdaptiveSteps" label="Adaptive Steps" initial_string="AdaptiveSteps"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <BooleanDomain name="bool"/>
        <Documentation>
          Divides output steps as the energy residual asks. The history then holds every accepted step. Default:
          off.
        </Documentation>
      </IntVectorProperty>

      <DoubleVectorProperty name="EnergyTolerance" label="Energy Tolerance" initial_string="EnergyTolerance"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          A step is halved while its energy residual is above this. 0 takes a thousandth of the largest stored
          energy. Default: 0.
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
          No step is halved below this. 0 allows ten halvings. Default: 0.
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
          The filter adds steps for accuracy, and to pass through the peaks of the loads. This gives them rows in the
          history too. Default: off.
        </Documentation>
      </IntVectorProperty>

      <StringVectorProperty name="Wear" label="Wear" initial_string="Wear"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="2" number_of_elements="2" default_values=" ; " default_values_delimiter=";" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: contact tag, Archard coefficient (depth per pressure and sliding distance).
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
          How many real cycles one computed cycle stands for. It multiplies the worn depth and area. Default: 1.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="CyclePeriod" label="Cycle Period" initial_string="CyclePeriod"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0" panel_visibility="advanced">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Ruiz and SWT cover this much time before the time shown. 0 covers it all. Changing it does not solve
          again. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="DeformationScale" label="Deformation Scale" initial_string="DeformationScale"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="1"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          Magnifies the displacement and the wear in the output points only. In large sliding it leaves out the bodies'
          rigid motion. Changing it does not solve again. Default: 1.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
        <TimeStepsInformationHelper/>
        <Documentation>
          The output times.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="LastWarnings" command="GetLastWarnings" information_only="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The warnings of the last solve, a line each.
        </Documentation>
      </StringVectorProperty>

      <DoubleVectorProperty name="EstimatedError" command="GetEstimatedError" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          The relative error to expect in the forces and the elastic displacements of the last solve.
        </Documentation>
      </DoubleVectorProperty>

      <IntVectorProperty name="SolveCount" command="GetSolveCount" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          How often this filter has solved.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="FactorisationCount" command="GetFactorisationCount" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          How many bodies this filter has assembled and factored.
        </Documentation>
      </IntVectorProperty>

      <IntVectorProperty name="Stopped" command="GetStopped" information_only="1" number_of_elements="1"
        default_values="0">
        <Documentation>
          1 if the last solve was stopped.
        </Documentation>
      </IntVectorProperty>

      <Property name="SolveAgain" command="SolveAgain" panel_visibility="never">
        <Documentation>
          A command that lets the next update start a stopped solve anew.
        </Documentation>
      </Property>

      <PropertyGroup label="Supports and Loads">
        <Property name="BoundaryConditions"/>
        <Property name="BodyLoads"/>
        <Property name="LoadCurves"/>
        <Property name="Pivots"/>
      </PropertyGroup>
      <PropertyGroup label="Contact">
        <Property name="FindContacts"/>
        <Property name="FrictionCoefficient"/>
        <Property name="NormalStiffness"/>
        <Property name="Sliding"/>
        <Property name="Contacts"/>
        <Property name="ComplianceExponents"/>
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
      </PropertyGroup>
      <PropertyGroup label="Edges">
        <Property name="EdgeNames"/>
        <Property name="TagArray"/>
        <Property name="BodyArray"/>
        <Property name="CornerAngle"/>
      </PropertyGroup>
      <PropertyGroup label="Accuracy and Time">
        <Property name="ErrorTolerance"/>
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
      <PropertyGroup label="Picture">
        <Property name="DeformationScale"/>
      </PropertyGroup>

      <Hints>
        <InitializationHelper class="vtkSMSGBEMInitializationHelper"/>
        <ShowInMenu category="SGBEM"/>
        <View type="XYChartView" port="2"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>

  <!-- The copy that the panel asks about the set-up before Apply. -->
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
