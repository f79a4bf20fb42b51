import java.io.File;
import java.util.*;
import org.obolibrary.robot.CatalogXmlIRIMapper;
import org.semanticweb.elk.owlapi.ElkReasonerFactory;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.FunctionalSyntaxDocumentFormat;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.reasoner.*;

/** Times the OWL API and ELK for peers.py. It prints seconds after "result:". */
public class Peer {
    static final List<String> RESULT = new ArrayList<>();

    interface Step { void run() throws Exception; }

    static void timed(Step step) throws Exception {
        long start = System.nanoTime();
        step.run();
        RESULT.add(String.valueOf((System.nanoTime() - start) / 1e9));
    }

    /** An import that the catalog beside the file does not have is an error, and is not downloaded. */
    static OWLOntologyManager manager(File file) throws Exception {
        var place = new File(file.getAbsoluteFile().getParentFile(), "catalog-v001.xml");
        OWLOntologyIRIMapper catalog = place.exists() ? new CatalogXmlIRIMapper(place) : iri -> null;
        var manager = OWLManager.createOWLOntologyManager();
        manager.getIRIMappers().add((OWLOntologyIRIMapper) iri -> {
            var local = catalog.getDocumentIRI(iri);
            if (local == null || !"file".equals(local.getScheme())) throw new IllegalStateException("not in the catalog: " + iri);
            return local;
        });
        return manager;
    }

    static OWLReasoner classified(OWLOntology ontology) {
        var reasoner = new ElkReasonerFactory().createReasoner(ontology);
        reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
        return reasoner;
    }

    /** Takes out class axioms of the file itself, one at a time, and puts each back. It stops after 15 s. */
    static void edit(OWLOntology ontology, OWLReasoner reasoner, int count, long seed) throws Exception {
        var manager = ontology.getOWLOntologyManager();
        var axioms = new ArrayList<OWLAxiom>(ontology.getAxioms(AxiomType.SUBCLASS_OF));
        axioms.addAll(ontology.getAxioms(AxiomType.EQUIVALENT_CLASSES));
        Collections.sort(axioms);
        var random = new Random(seed);
        long end = System.nanoTime() + 15_000_000_000L;
        for (int round = 0; round < count && System.nanoTime() < end; round++) {
            var axiom = axioms.get(random.nextInt(axioms.size()));
            for (var change : List.of(new RemoveAxiom(ontology, axiom), new AddAxiom(ontology, axiom))) {
                timed(() -> {
                    manager.applyChange(change);
                    reasoner.flush();
                    reasoner.precomputeInferences(InferenceType.CLASS_HIERARCHY);
                });
            }
        }
    }

    static void merge(OWLOntology ontology, File output) throws Exception {
        var all = new HashSet<OWLAxiom>();
        ontology.getImportsClosure().forEach(part -> all.addAll(part.getAxioms()));
        var manager = OWLManager.createOWLOntologyManager();
        manager.saveOntology(manager.createOntology(all), new FunctionalSyntaxDocumentFormat(), IRI.create(output));
    }

    public static void main(String[] args) throws Exception {
        var file = new File(args[1]);
        var manager = manager(file);
        long start = System.nanoTime();
        var ontology = manager.loadOntologyFromOntologyDocument(file);
        switch (args[0]) {
            case "load" -> RESULT.add(String.valueOf((System.nanoTime() - start) / 1e9));
            case "classify" -> timed(() -> classified(ontology));
            case "edits" -> {
                var reasoner = classified(ontology);
                // The first run is a warm-up.
                edit(ontology, reasoner, Integer.parseInt(args[2]), 1);
                RESULT.clear();
                edit(ontology, reasoner, Integer.parseInt(args[2]), 2);
            }
            case "merge" -> merge(ontology, new File(args[2]));
            default -> throw new IllegalArgumentException(args[0]);
        }
        System.out.println("result: " + String.join(" ", RESULT));
        // ELK's workers would keep the process alive.
        System.exit(0);
    }
}
