<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="SGBEMRefineBoundary" class="vtkSGBEMRefineBoundary" label="SGBEM Refine Boundary" base_proxygroup="internal_filters"
      base_proxyname="SGBEMOutlineFilter">
      <Documentation short_help="Generates a graded boundary element mesh from an outline."
        long_help="Generates a graded boundary element mesh from an outline.">
        Divides the edges of an outline into boundary elements, graded toward corners, ends of tags, and edges that
        face another body. The input may consist of only the corner points. New points on a curved edge lie on the
        fitted curve. Tags, body numbers and the stored set-up are copied to the output.
      </Documentation>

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

      <DoubleVectorProperty name="ElementSize" label="Element Size" initial_string="ElementSize"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="0"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The maximum element length. 0 chooses it automatically. Default: 0.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Growth" label="Growth" initial_string="Growth"
        command="SetNumber" number_of_elements="1" default_values="none" animateable="0">
        <SGBEMStoredDomain name="a_default" default="1.3"/>
        <DoubleRangeDomain name="range"/>
        <Documentation>
          The length ratio of adjacent elements where the mesh is graded. Default: 1.3.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="Sizes" label="Sizes" initial_string="Sizes"
        command="AddCell" clean_command="ClearCells" si_class="vtkSISGBEMTableProperty" repeat_command="1"
        panel_widget="sgbem_table"
        number_of_elements_per_command="3" number_of_elements="3" default_values=" ; ; " default_values_delimiter=";">
        <SGBEMStoredDomain name="a_default"/>
        <Documentation>
          Rows of: tag, element length along the tag, element length at its ends. A length along a tag replaces the
          automatic grading there.
        </Documentation>
        <Hints>
          <ShowComponentLabels>
            <ComponentLabel component="0" label="Tag" holds="input tag"/>
            <ComponentLabel component="1" label="Size along"/>
            <ComponentLabel component="2" label="Size at ends"/>
          </ShowComponentLabels>
        </Hints>
      </StringVectorProperty>

      <PropertyGroup label="Outline">
        <Property name="TagArray"/>
        <Property name="BodyArray"/>
        <Property name="CornerAngle"/>
      </PropertyGroup>
      <PropertyGroup label="Sizes">
        <Property name="ElementSize"/>
        <Property name="Growth"/>
        <Property name="Sizes"/>
      </PropertyGroup>

      <Hints>
        <InitializationHelper class="vtkSMSGBEMInitializationHelper"/>
        <ShowInMenu category="SGBEM"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="SGBEMInterior" class="vtkSGBEMInterior" label="SGBEM Interior">
      <Documentation short_help="Computes the displacement and stress inside the bodies."
        long_help="Computes the displacement and stress inside the bodies.">
        Fills the elastic bodies with triangles whose size matches the nearby boundary elements, and computes
        Displacement, Stress, VonMises, MaxShear and PrincipalStress at their points from Somigliana's identities. The
        output follows the time and the deformation scale of the input. Of solids, it fills the section by a plane.
      </Documentation>

      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>
          The Boundary output of SGBEM Contact.
        </Documentation>
      </InputProperty>

      <DoubleVectorProperty name="Origin" label="Origin" initial_string="Origin" command="SetVector"
        number_of_elements="3" default_values="0 0 0">
        <Documentation>
          For solids: a point of the plane on whose section the fields are computed, in the undeformed model.
        </Documentation>
      </DoubleVectorProperty>

      <DoubleVectorProperty name="Normal" label="Normal" initial_string="Normal" command="SetVector"
        number_of_elements="3" default_values="0 0 1">
        <Documentation>
          For solids: the normal of that plane. A plane that contains a face, such as one of symmetry, gives that face.
        </Documentation>
      </DoubleVectorProperty>

      <StringVectorProperty name="LastError" command="GetLastError" information_only="1"
        number_of_elements="1" default_values="">
        <Documentation>
          The error message of the last update. It is empty if the update succeeded.
        </Documentation>
      </StringVectorProperty>

      <IntVectorProperty name="FactorisationCount" command="GetFactorisationCount" information_only="1"
        number_of_elements="1" default_values="0">
        <Documentation>
          The number of times that this filter has triangulated a body and factorised its matrices.
        </Documentation>
      </IntVectorProperty>

      <Hints>
        <ShowInMenu category="SGBEM"/>
        <Visibility replace_input="0"/>
      </Hints>
    </SourceProxy>

    <SourceProxy name="SGBEMOverlay" class="vtkSGBEMOverlay" label="SGBEM Overlay">
      <Documentation short_help="Makes the lines that sgbem.show draws over the stress.">
        Makes the smooth outlines, the closed contact edges, the arrows of the loads, or the mark of the peak stress.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkPolyData"/>
        </DataTypeDomain>
        <Documentation>The output Boundary or Contact of SGBEM Contact, or for the peak that of SGBEM Interior.</Documentation>
      </InputProperty>
      <IntVectorProperty name="Content" initial_string="Content" command="SetNumber" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry text="Curves" value="0"/>
          <Entry text="Status" value="1"/>
          <Entry text="Arrows" value="2"/>
          <Entry text="Peak" value="3"/>
        </EnumerationDomain>
        <Documentation>What the filter draws.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ViewSize" label="View Size" initial_string="ViewSize" command="SetNumber"
        number_of_elements="1" default_values="1">
        <Documentation>The length by which the arrows and the mark are scaled.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TypicalTraction" label="Typical Traction" initial_string="TypicalTraction"
        command="SetNumber" number_of_elements="1" default_values="1">
        <Documentation>The traction whose arrow is a twentieth of View Size long.</Documentation>
      </DoubleVectorProperty>
    </SourceProxy>

    <SourceProxy name="SGBEMHistoryMarker" class="vtkSGBEMHistoryMarker" label="SGBEM History Marker">
      <Documentation short_help="Extracts the history values at the displayed time.">
        Provides the marker of the displayed time in the force-displacement plot of sgbem.show.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkTable"/>
        </DataTypeDomain>
        <Documentation>The History output of SGBEM Contact.</Documentation>
      </InputProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="sources">
    <SourceProxy name="SGBEMModel" class="vtkSGBEMModelSource" label="SGBEM Model">
      <Documentation short_help="A model defined in Python.">The pipeline source that sgbem.Model creates.</Documentation>
      <StringVectorProperty name="Text" command="SetText" number_of_elements="1" panel_visibility="advanced">
        <Documentation>The model, as the text of a .vtp file.</Documentation>
        <Hints>
          <Widget type="multi_line"/>
        </Hints>
      </StringVectorProperty>
    </SourceProxy>
  </ProxyGroup>

  <ProxyGroup name="internal_filters">
    <SourceProxy name="SGBEMCases" class="vtkSGBEMCases">
      <InputProperty name="Input" command="SetInputConnection"/>
      <StringVectorProperty name="Cases" initial_string="Cases" command="AddCell" clean_command="ClearCells"
        repeat_command="1" number_of_elements_per_command="1"/>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
