import java.io.File;
import java.util.*;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.formats.*;
import org.semanticweb.owlapi.io.FileDocumentSource;
import org.semanticweb.owlapi.model.*;

/** The OWL API's part of owl_api_files.py. Each folder has a main.ofn, which imports its base.ofn. */
public class Rewrite {
    static final IRI BASE = IRI.create("http://example.org/base");

    static Map<String, OWLDocumentFormat> formats() {
        return Map.of("ofn", new FunctionalSyntaxDocumentFormat(), "owl", new RDFXMLDocumentFormat(),
            "owx", new OWLXMLDocumentFormat(), "ttl", new TurtleDocumentFormat(), "nt", new NTriplesDocumentFormat(),
            "omn", new ManchesterSyntaxDocumentFormat());
    }

    /** A manager that has the folder's base, so that no import is fetched. */
    static OWLOntologyManager manager(String folder) throws Exception {
        var manager = OWLManager.createOWLOntologyManager();
        manager.loadOntologyFromOntologyDocument(new File(folder, "base.ofn"));
        return manager;
    }

    /** Saves both files in each syntax. */
    static void write(String folder) throws Exception {
        for (var format : formats().entrySet()) {
            var manager = manager(folder);
            var main = manager.loadOntologyFromOntologyDocument(new File(folder, "main.ofn"));
            var own = new File(folder, format.getKey());
            own.mkdir();
            var file = new File(own, "main." + format.getKey());
            manager.saveOntology(manager.getOntology(BASE), format.getValue(), IRI.create(new File(own, "base." + format.getKey())));
            manager.saveOntology(main, format.getValue(), IRI.create(file));
        }
    }

    /** Without declarations, which writers add, and without the labels of anonymous individuals. */
    static Set<String> axioms(String folder, File file, OWLDocumentFormat format) throws Exception {
        var ontology = manager(folder).loadOntologyFromOntologyDocument(new FileDocumentSource(file, format));
        var all = new TreeSet<String>();
        ontology.getAxioms().stream().filter(it -> !it.isOfType(AxiomType.DECLARATION)).forEach(it -> all.add(it.toString()));
        ontology.getAnnotations().forEach(it -> all.add(it.toString()));
        all.add(ontology.getOntologyID() + " " + ontology.getImportsDeclarations());
        return new TreeSet<>(all.stream().map(it -> it.replaceAll("_:[\\w-]+", "_:")).toList());
    }

    /** Eland has to give back the original, or else what the OWL API itself makes of the file that it wrote. */
    static void compare(String folder) throws Exception {
        var functional = new FunctionalSyntaxDocumentFormat();
        var original = axioms(folder, new File(folder, "main.ofn"), functional);
        for (var format : formats().entrySet()) {
            var name = folder + "/" + format.getKey();
            var ours = axioms(folder, new File(name + ".out.ofn"), functional);
            Set<String> theirs;
            try {
                theirs = axioms(folder, new File(name, "main." + format.getKey()), format.getValue());
            } catch (OWLOntologyCreationException | OWLRuntimeException unreadable) {
                // It cannot read all the Manchester syntax that it writes, so what its writer left out is not known.
                System.out.println(name + " unjudged");
                continue;
            }
            for (var axiom : original) {
                if (theirs.contains(axiom) && !ours.contains(axiom)) System.out.println(name + " lost " + axiom);
            }
            for (var axiom : ours) {
                if (!theirs.contains(axiom) && !original.contains(axiom)) System.out.println(name + " gained " + axiom);
            }
        }
    }

    public static void main(String[] args) throws Exception {
        for (var folder : Arrays.copyOfRange(args, 1, args.length)) {
            if (args[0].equals("write")) write(folder); else compare(folder);
        }
    }
}
