# Apparatus, process units and plants, described by their parts. `∃has-part.(Pump, Pump)` demands two different pumps,
# which `∃has-part.Pump ⊓ ∃has-part.Pump` does not. Nobody states what kind of unit or plant something is: that follows
# from matching its parts with those of the definitions. Hover on a test to see the pairs.
ontology <http://example.org/plant>
prefix : <http://example.org/plant#>

# Each role is restricted once in a definition, with all that it inherits. That keeps the reasoning complete.
profile restricted

# Phenomena

Reaction ⊑ Phenomenon
MainReaction ⊑ Reaction
SideReaction ⊑ Reaction
PhaseChange ⊑ Phenomenon
Evaporation ⊑ PhaseChange
Condensation ⊑ PhaseChange
Crystallization ⊑ PhaseChange
MassTransfer ⊑ Phenomenon
Absorption ⊑ MassTransfer
Adsorption ⊑ MassTransfer
Extraction ⊑ MassTransfer

# Phases and ports

Fluid ⊑ Phase
Gas ⊑ Fluid
Liquid ⊑ Fluid
Solid ⊑ Phase
Organic ⊑ Liquid
Aqueous ⊑ Liquid
Catalyst ⊑ Solid

Inlet ⊑ Port
Outlet ⊑ Port
GasInlet ≡ Inlet ⊓ ∃carries.Gas
GasOutlet ≡ Outlet ⊓ ∃carries.Gas
LiquidInlet ≡ Inlet ⊓ ∃carries.Liquid
LiquidOutlet ≡ Outlet ⊓ ∃carries.Liquid
SolidsOutlet ≡ Outlet ⊓ ∃carries.Solid

# Internals

Tray ⊑ Internal
SieveTray ⊑ Tray
Packing ⊑ Internal
Stirrer ⊑ Internal
Baffle ⊑ Internal
Jacket ⊑ Internal
Distributor ⊑ Internal
Demister ⊑ Internal
FeedTray ≡ SieveTray ⊓ ∃has-port.Inlet
DrawTray ≡ SieveTray ⊓ ∃has-port.LiquidOutlet

# Apparatus

Vessel ⊑ Apparatus
Tank ⊑ Vessel
Column ⊑ Vessel
Machine ⊑ Apparatus
Exchanger ⊑ Apparatus
Fitting ⊑ Apparatus
Valve ⊑ Fitting
ControlValve ⊑ Valve
ReliefValve ⊑ Valve
Sensor ⊑ Apparatus

Thermometer ≡ Sensor ⊓ ∃measures.Temperature
Manometer ≡ Sensor ⊓ ∃measures.Pressure
FlowMeter ≡ Sensor ⊓ ∃measures.Flow
LevelGauge ≡ Sensor ⊓ ∃measures.Level
Multisensor ≡ Sensor ⊓ ∃measures.(Temperature, Pressure)

Pump ≡ Machine ⊓ ∃has-port.(LiquidInlet, LiquidOutlet)
Compressor ≡ Machine ⊓ ∃has-port.(GasInlet, GasOutlet)
Centrifuge ≡ Machine ⊓ ∃has-port.(Inlet, LiquidOutlet, SolidsOutlet)
Mixer ≡ Apparatus ⊓ ∃has-port.(Inlet, Inlet, Outlet)
Splitter ≡ Apparatus ⊓ ∃has-port.(Inlet, Outlet, Outlet)

Cooler ≡ Exchanger ⊓ ∃uses.CoolingWater
Heater ≡ Exchanger ⊓ ∃uses.Steam
Condenser ≡ Cooler ⊓ ∃runs.Condensation
Reboiler ≡ Heater ⊓ ∃runs.Evaporation
Recuperator ≡ Exchanger ⊓ ∃has-port.(Inlet, Inlet, Outlet, Outlet)

TwoPhaseVessel ≡ Vessel ⊓ ∃holds.(Phase, Phase)
ThreePhaseVessel ≡ Vessel ⊓ ∃holds.(Phase, Phase, Phase)
StorageTank ≡ Tank ⊓ ∃holds.Liquid ⊓ ∃has-port.(LiquidInlet, LiquidOutlet)
FlashDrum ≡ Tank ⊓ ∃holds.(Gas, Liquid) ⊓ ∃has-port.(Inlet, GasOutlet, LiquidOutlet)
Decanter ≡ Tank ⊓ ∃holds.(Organic, Aqueous) ⊓ ∃has-port.(LiquidInlet, LiquidOutlet, LiquidOutlet)
Crystallizer ≡ Tank ⊓ ∃holds.(Liquid, Solid) ⊓ ∃runs.Crystallization ⊓ ∃has-part.(Stirrer, Jacket)
Adsorber ≡ Vessel ⊓ ∃holds.(Fluid, Solid) ⊓ ∃runs.Adsorption

# Reactors

Reactor ≡ Vessel ⊓ ∃runs.Reaction
MainReactor ≡ Vessel ⊓ ∃runs.MainReaction
MultiReactor ≡ Vessel ⊓ ∃runs.(Reaction, Reaction)
CatalyticReactor ≡ Reactor ⊓ ∃holds.(Fluid, Catalyst)
StirredReactor ≡ Reactor ⊓ ∃has-part.Stirrer
BatchKettle ≡ Tank ⊓ ∃runs.(MainReaction, SideReaction) ⊓ ∃has-part.(Stirrer, Jacket, Baffle, Baffle, Baffle, Baffle)
FixedBed ≡ Vessel ⊓ ∃runs.MainReaction ⊓ ∃holds.(Gas, Catalyst)
GuardBed ≡ Vessel ⊓ ∃runs.SideReaction ⊓ ∃holds.(Gas, Catalyst)
SlurryReactor ≡ Tank ⊓ ∃runs.MainReaction ⊓ ∃holds.(Gas, Liquid, Catalyst) ⊓ ∃has-part.(Stirrer, Distributor)
TrickleBed ≡ Column ⊓ ∃runs.MainReaction ⊓ ∃holds.(Gas, Liquid, Catalyst) ⊓ ∃has-part.(Distributor, Packing)

# Columns

TrayColumn ≡ Column ⊓ ≥2 has-part.Tray
TallColumn ≡ Column ⊓ ≥20 has-part.Tray
PackedColumn ≡ Column ⊓ ∃has-part.(Packing, Distributor)
SideDrawColumn ≡ Column ⊓ ∃has-part.(FeedTray, DrawTray)
DistillationColumn ≡ Column ⊓ ∃runs.(Evaporation, Condensation)
Absorber ≡ Column ⊓ ∃runs.Absorption ⊓ ∃has-part.(Packing, Distributor, Demister)
Extractor ≡ Column ⊓ ∃runs.Extraction ⊓ ∃holds.(Organic, Aqueous) ⊓ ≥6 has-part.SieveTray
ReactiveColumn ≡ Column ⊓ ∃runs.(MainReaction, Evaporation, Condensation) ⊓ ∃has-part.(Packing, Packing, Distributor)
Stabilizer ≡ DistillationColumn
  ⊓ ∃has-part.(FeedTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray)
CrudeColumn ≡ DistillationColumn
  ⊓ ∃has-part.(FeedTray, DrawTray, DrawTray, DrawTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray,
    SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray,
    SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, SieveTray, Distributor, Demister)

# Kinds of process unit

PumpedUnit ≡ Unit ⊓ ∃has-part.Pump
RedundantlyPumpedUnit ≡ Unit ⊓ ∃has-part.(Pump, Pump)
ControlledUnit ≡ Unit ⊓ ∃has-part.(Sensor, ControlValve)
ProtectedUnit ≡ Unit ⊓ ∃has-part.(Vessel, ReliefValve)
# Two instruments, so that one can fail.
MonitoredUnit ≡ Unit ⊓ ∃has-part.(Thermometer, Manometer)
HeatIntegratedUnit ≡ Unit ⊓ ∃has-part.Recuperator
ReactionUnit ≡ Unit ⊓ ∃has-part.Reactor
CooledReactionUnit ≡ Unit ⊓ ∃has-part.(Reactor, Cooler)
ReactorCascade ≡ Unit ⊓ ∃has-part.(Reactor, Reactor)
SeparationUnit ≡ Unit ⊓ ∃has-part.(Vessel ⊓ Splitter)
DistillationUnit ≡ Unit ⊓ ∃has-part.(DistillationColumn, Reboiler, Condenser)
# A reactor and a separate column, which a reactive column is not.
ReactorAndStill ≡ Unit ⊓ ∃has-part.(Reactor, DistillationColumn)
CompressionUnit ≡ Unit ⊓ ∃has-part.Compressor
IntercooledCompression ≡ Unit ⊓ ∃has-part.(Compressor, Cooler, Compressor)
SwingAdsorptionUnit ≡ Unit ⊓ ∃has-part.(Adsorber, Adsorber, Valve, Valve, Valve, Valve)
StorageUnit ≡ Unit ⊓ ∃has-part.StorageTank

# Process units as they are built

TankFarm ≡ Unit
  ⊓ ∃has-part.(StorageTank, StorageTank, StorageTank, StorageTank, StorageTank, StorageTank, Pump, Pump, LevelGauge,
    LevelGauge, LevelGauge, LevelGauge, LevelGauge, LevelGauge)
CompressorTrain ≡ Unit
  ⊓ ∃has-part.(Compressor, Compressor, Compressor, Cooler, Cooler, FlashDrum, FlashDrum, ReliefValve, Manometer)
Desulfurization ≡ Unit
  ⊓ ∃has-part.(GuardBed, GuardBed, Heater, Multisensor)
ReformerSection ≡ Unit
  ⊓ ∃has-part.(FixedBed, FixedBed, Recuperator, Heater, Thermometer, Manometer, ControlValve)
SynthesisLoop ≡ Unit
  ⊓ ∃has-part.(FixedBed, Compressor, Recuperator, Condenser, FlashDrum, Splitter, Multisensor, Multisensor,
    ControlValve, ReliefValve)
GasScrubbing ≡ Unit
  ⊓ ∃has-part.(Absorber, Stabilizer, Reboiler, Condenser, Recuperator, Pump, Pump)
HydrogenPurification ≡ Unit
  ⊓ ∃has-part.(Adsorber, Adsorber, Adsorber, Adsorber, ControlValve, ControlValve, ControlValve, ControlValve,
    ControlValve, ControlValve, ControlValve, ControlValve, ControlValve, ControlValve, ControlValve, ControlValve,
    Manometer, Manometer, Manometer, Manometer)
Rectification ≡ Unit
  ⊓ ∃has-part.(Stabilizer, Reboiler, Condenser, Pump, Thermometer, ControlValve)
ReactiveDistillation ≡ Unit
  ⊓ ∃has-part.(ReactiveColumn, Reboiler, Condenser, Decanter, Pump)
BatchLine ≡ Unit
  ⊓ ∃has-part.(BatchKettle, Cooler, Stabilizer, Reboiler, Condenser, Multisensor)
Hydrogenation ≡ Unit
  ⊓ ∃has-part.(SlurryReactor, SlurryReactor, Compressor, Cooler, Centrifuge, ReliefValve, ReliefValve)
Hydrotreater ≡ Unit
  ⊓ ∃has-part.(TrickleBed, Heater, Recuperator, FlashDrum, FlashDrum, Compressor, Pump, Pump)
SolventRecovery ≡ Unit
  ⊓ ∃has-part.(Extractor, Decanter, Mixer, Pump, Pump)
CrystalFinishing ≡ Unit
  ⊓ ∃has-part.(Crystallizer, Crystallizer, Centrifuge, Heater)
CrudeUnit ≡ Unit
  ⊓ ∃has-part.(CrudeColumn, Stabilizer, Reboiler, Reboiler, Condenser, Condenser, Recuperator, Recuperator, Recuperator,
    Recuperator, Decanter, FlashDrum, Pump, Pump, Pump, Pump, Pump, Pump, Thermometer, Thermometer, Thermometer,
    Manometer, Manometer, FlowMeter, FlowMeter, ControlValve, ControlValve, ControlValve, ReliefValve, ReliefValve)

# Kinds of plant

ChemicalPlant ≡ Plant ⊓ ∃has-unit.ReactionUnit
MultistepPlant ≡ Plant ⊓ ∃has-unit.(ReactionUnit, ReactionUnit)
# It purifies in another unit than the one that it reacts in.
ConventionalPlant ≡ Plant ⊓ ∃has-unit.(ReactionUnit, DistillationUnit)
BufferedPlant ≡ Plant ⊓ ∃has-unit.(StorageUnit, StorageUnit)
HighPressurePlant ≡ Plant ⊓ ∃has-unit.(IntercooledCompression, ProtectedUnit)
HeatIntegratedPlant ≡ Plant ⊓ ≥3 has-unit.HeatIntegratedUnit
Site ≡ Facility ⊓ ∃has-plant.(Plant, Plant)

# Plants as they are built

AmmoniaPlant ≡ Plant ⊓ ∃has-unit.(Desulfurization, ReformerSection, GasScrubbing, CompressorTrain, SynthesisLoop)
MethanolPlant ≡ Plant ⊓ ∃has-unit.(ReformerSection, CompressorTrain, SynthesisLoop, Rectification, TankFarm)
HydrogenPlant ≡ Plant ⊓ ∃has-unit.(Desulfurization, ReformerSection, HydrogenPurification)
EsterPlant ≡ Plant ⊓ ∃has-unit.(TankFarm, ReactiveDistillation, TankFarm)
FineChemicalsPlant ≡ Plant ⊓ ∃has-unit.(BatchLine, Hydrogenation, SolventRecovery, CrystalFinishing)
Refinery ≡ Plant ⊓ ∃has-unit.(TankFarm, CrudeUnit, Hydrotreater, Hydrotreater, GasScrubbing, TankFarm)
RefinerySite ≡ Facility ⊓ ∃has-plant.(Refinery, HydrogenPlant)

# Apparatus is classified by its ports, its phases and what runs in it.
expect FlashDrum ⊑ Splitter ⊓ TwoPhaseVessel
expect Recuperator ⊑ Mixer ⊓ Splitter
refute Pump ⊑ Splitter
expect BatchKettle ⊑ MultiReactor ⊓ StirredReactor
expect SlurryReactor ⊑ CatalyticReactor ⊓ ThreePhaseVessel
refute FixedBed ⊑ ThreePhaseVessel
expect ReactiveColumn ⊑ MainReactor ⊓ DistillationColumn ⊓ PackedColumn

# The crude column has 28 trays among its 30 parts.
expect CrudeColumn ⊑ TallColumn ⊓ SideDrawColumn ⊓ Stabilizer
expect CrudeColumn ⊑ ≥28 has-part.Tray
refute CrudeColumn ⊑ ≥29 has-part.Tray
refute Stabilizer ⊑ SideDrawColumn

# One part that fits two fillers still counts once.
expect Multisensor ⊑ Thermometer ⊓ Manometer
refute Desulfurization ⊑ MonitoredUnit
expect SynthesisLoop ⊑ MonitoredUnit
expect ReactiveDistillation ⊑ ReactionUnit ⊓ DistillationUnit
refute ReactiveDistillation ⊑ ReactorAndStill
expect BatchLine ⊑ ReactorAndStill

# Units
expect CrudeUnit ⊑ DistillationUnit ⊓ RedundantlyPumpedUnit ⊓ MonitoredUnit ⊓ ProtectedUnit ⊓ SeparationUnit
refute CrudeUnit ⊑ ReactionUnit
expect CompressorTrain ⊑ IntercooledCompression
refute SynthesisLoop ⊑ IntercooledCompression
expect HydrogenPurification ⊑ SwingAdsorptionUnit

# Plants
expect AmmoniaPlant ⊑ MultistepPlant ⊓ ConventionalPlant ⊓ HighPressurePlant ⊓ HeatIntegratedPlant
refute MethanolPlant ⊑ HeatIntegratedPlant
expect EsterPlant ⊑ ChemicalPlant ⊓ BufferedPlant
refute EsterPlant ⊑ ConventionalPlant
expect RefinerySite ⊑ Site ⊓ ∃has-plant.(MultistepPlant, MultistepPlant)
