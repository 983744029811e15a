import "./columns";
import "./groups";
import "./header";
import "./memory";
import "./open";
import "./tabs";
