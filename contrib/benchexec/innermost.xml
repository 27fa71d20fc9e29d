<?xml version="1.0"?>
<!-- Copy this file into a checkout of TPDB-ARI, and put the folder that holds contrib/ on PYTHONPATH. -->
<benchmark tool="contrib.benchexec.popstar" timelimit="60 s" memlimit="2 GB" cpuCores="1">
  <option name="--output">certificate.xml</option>
  <resultfiles>certificate.xml</resultfiles>

  <rundefinition name="auto"/>
  <rundefinition name="cpf">
    <option name="--cpf"/>
  </rundefinition>
  <rundefinition name="widg">
    <option name="--strategy">widg</option>
  </rundefinition>

  <tasks name="innermost">
    <include>Runtime_Complexity_Innermost_Rewriting/*/*.ari</include>
  </tasks>

  <columns>
    <column title="answer">answer</column>
    <column title="lower">lower</column>
    <column title="upper">upper</column>
  </columns>
</benchmark>
